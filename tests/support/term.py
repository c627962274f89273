"""Made-up classes, grade files and bulk downloads."""

import csv
import io
import zipfile
from pathlib import Path

SAMPLES = Path(__file__).parents[1] / "term" / "samples"
GOLDEN = "02_golden_section"
NOTEBOOK = f"{GOLDEN}.ipynb"
ZOE, PAT, MING = "00045001", "00045002", "00045003"

DEADLINE = (
    "c.Deadlines.timezone = 'America/New_York'",
    f"c.Deadlines.due = {{'{GOLDEN}': '2026-03-02 23:59'}}",
    "c.Deadlines.percent_per_day = 10",
)


def written(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def unpacked(folder, files):
    for name, content in files.items():
        written(folder / name, content)
    return folder


def handed_in(course, assignment=GOLDEN):
    """The text of each file in `submitted/`, by `student/name`."""
    return {
        f"{folder.parent.name}/{path.relative_to(folder)}": path.read_text().strip()
        for folder in course.root.glob(f"submitted/[!.]*/{assignment}")
        for path in folder.rglob("*")
        if path.is_file()
    }


def rows_of(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))))


def mark_by_hand(course, student, score, cells=None):
    """As the formgrader does, in the named cells or in all."""
    rows = course.sql(
        "SELECT g.id, c.name FROM grade g JOIN base_cell c ON c.id = g.cell_id "
        "JOIN submitted_notebook n ON n.id = g.notebook_id "
        "JOIN submitted_assignment s ON s.id = n.assignment_id WHERE s.student_id = ?",
        student,
    )
    for grade, name in rows:
        if cells is None or name in cells:
            update = "UPDATE grade SET manual_score = ?, needs_manual_grade = 0 WHERE id = ?"
            course.sql(update, score, grade)
