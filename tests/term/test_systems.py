"""From each system's roster and download, through real grading, to the file that it takes back."""

import pytest

from tests.support.notebooks import answer, answered, dumped
from tests.support.term import DEADLINE, GOLDEN, NOTEBOOK, SAMPLES, rows_of, zipped

WORK = dumped(answered(GOLDEN, golden_section=answer("golden_section")))  # 10 marks of 14
CUT_SHORT = WORK[:200]

# Zoë is a day late wherever the system can say so, and Pat's notebook can't be read.
SYSTEMS = {
    "canvas.csv": (
        f"ejemplonunezzoe_LATE_10231_501_{NOTEBOOK}",
        f"osamplepat_10232_502_{NOTEBOOK}",
        (",4.50,,", ",4.50,8.60,"),
    ),
    "moodle.csv": (
        f"Zoë Ejemplo Núñez_88101_assignsubmission_file/{NOTEBOOK}",
        f"Pat O'Sample_88102_assignsubmission_file_{NOTEBOOK}",
        ('for grading",,', 'for grading",10.00,'),
    ),
    "blackboard.xls": (
        f"{GOLDEN}_zejemplo_attempt_2026-03-03-00-14-07_{NOTEBOOK}",
        f"{GOLDEN}_posample_attempt_2026-03-02-08-01-55_{NOTEBOOK}",
        ('"Needs Grading"', '"8.60"'),
    ),
    "brightspace.csv": (
        f"152711-351765 - Zoë Ejemplo Núñez - Mar 3, 2026 1214 AM/{NOTEBOOK}",
        f"152712-351765 - Pat O'Sample - Mar 2, 2026 801 AM/{NOTEBOOK}",
        ("Zoë,,#", "Zoë,8.60,#"),
    ),
}


def run_term(course, tmp_path, roster, files):
    course.configure(*DEADLINE)
    course.run("roster", SAMPLES / roster)
    course.run("collect", GOLDEN, zipped(tmp_path / "download.zip", files))
    course.run("grade", "--jobs", 1)


@pytest.mark.parametrize("file", SYSTEMS)
def test_only_the_earned_mark_changes(empty, tmp_path, file):
    zoe, pat, change = SYSTEMS[file]
    run_term(empty, tmp_path, file, {zoe: WORK, pat: CUT_SHORT})
    said = empty.run("export", "--into", SAMPLES / file, "-o", tmp_path / file).stderr
    old, new = (text.encode("utf-16-le" if "xls" in file else "utf-8") for text in change)
    original = (SAMPLES / file).read_bytes()
    assert original.count(old) == 1
    assert (tmp_path / file).read_bytes() == original.replace(old, new)
    assert "needs-attention, so no mark is written (1)" in said


def test_repositories_to_a_plain_file(empty, tmp_path):
    clone = f"math467-{GOLDEN}-z-ejemplo/assignments/{GOLDEN}/{NOTEBOOK}"
    run_term(empty, tmp_path, "classroom_50.csv", {clone: WORK})
    empty.run("export", "-o", tmp_path / "marks.csv")
    totals = {row["student"]: row["total"] for row in rows_of(tmp_path / "marks.csv")}
    assert totals == {"Z-Ejemplo": "10", "pat-o": ""}
