"""Penalties, exports and the report, on one graded class."""

import html.parser
import re
import shutil
from urllib.parse import unquote

import openpyxl
import pytest
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde
from nbgrader.coursedir import CourseDirectory
from traitlets import import_item
from traitlets.config import LoggingConfigurable

from autograder.course import Course
from tests.support.notebooks import answer, answered, cell, grade_id, solved
from tests.support.term import DEADLINE, GOLDEN, NOTEBOOK, mark_by_hand, rows_of, written, zipped

ROSTER = (
    "id,canvas id,last name,first name\n"
    "good,1,=SUM(A1),<script>x</script>\n"
    "late,2,Two,Days\nlost,3,Ten,Days\nflag,4,No,Time\nbad,5,Cut,Short\nnone,6,No,Work\n"
)
TIMES = {"good": "02 23:59", "late": "04 09:00", "lost": "11 09:00", "bad": "05 09:00"}
WRITTEN = [
    grade_id(one)
    for one in solved(GOLDEN)["cells"]
    if one["cell_type"] == "markdown" and one["metadata"].get("nbgrader", {}).get("solution")
]
PENALTIES = (
    "SELECT student_id, late_submission_penalty FROM submitted_assignment s JOIN "
    "submitted_notebook n ON n.assignment_id = s.id WHERE late_submission_penalty > 0"
)
CHARGED = {"late": 2.8, "lost": 10.0, "flag": 1.4}


def work(name):
    notebook = answered(GOLDEN, golden_section=answer("golden_section", name))
    for question in WRITTEN:
        cell(notebook, question)["source"] = "Because it drifts."
    return notebook


@pytest.fixture(scope="module")
def graded(shared_course):
    course = shared_course
    course.configure(*DEADLINE)
    course.run("roster", written(course.root / "class.csv", ROSTER))
    flagged = course.submit("flag", GOLDEN, work("recomputes_both")).read_bytes()
    download = zipped(course.root / "canvas.zip", {f"x_LATE_4_1_{NOTEBOOK}": flagged})
    course.run("collect", GOLDEN, download)
    answers = {"good": work("textbook"), "lost": work("textbook"), "late": work("recomputes_both")}
    for student, time in TIMES.items():
        course.submit(student, GOLDEN, answers.get(student, "{"))
        course.submit(student, GOLDEN, f"2026-03-{time} America/New_York", "timestamp.txt")
    course.run("grade", "--jobs", 1)
    course.run("feedback")
    return course


@pytest.fixture
def course(graded, tmp_path):
    """The graded class, put back as it was after each test."""
    names = ("gradebook.db", "nbgrader_config.py")
    for name in names:
        shutil.copyfile(graded.root / name, tmp_path / name)
    yield graded
    for name in names:
        shutil.copyfile(tmp_path / name, graded.root / name)


def export(course, *options):
    said = course.run("export", "-o", "marks.csv", *options).stderr
    return {row["student"]: row for row in rows_of(course.root / "marks.csv")}, said


def totals(course, *options):
    return {student: row["total"] for student, row in export(course, *options)[0].items()}


def into(course, content, *options, status=0):
    source = written(course.root / "in.csv", content)
    said = course.run("export", "--into", source, "-o", source, *options, status=status).output
    return source.read_bytes(), said


def test_the_plain_file(course):
    rows, said = export(course)
    expected = {"accuracy": "3", "evaluations": "0", "rate": "3", "guards": "1", "manual": ""}
    expected |= {"unmarked": "2", "handed_in": "2026-03-04 09:00:00-05:00", "days_late": "2"}
    expected |= {"late_penalty": "2.8", "total": "4.2", "max_score": "14", "status": "graded"}
    assert rows["late"].items() >= expected.items()
    blank = [(rows[s]["status"], rows[s]["accuracy"], rows[s]["total"]) for s in ("bad", "none")]
    assert blank == [("needs-attention", "", ""), ("missing", "", "")]
    assert rows["good"]["last_name"] == "'=SUM(A1)"
    assert re.search(r"still unmarked.*\(4\): flag, good, late, lost", said)
    assert "charged for one day (1): flag" in said


def test_zero_is_given_only_when_asked_and_not_before_the_deadline(course):
    assert totals(course, "--zero", "missing").items() >= {"none": "0", "bad": ""}.items()
    assert totals(course, "--zero", "needs-attention").items() >= {"none": "", "bad": "0"}.items()
    course.configure("c.Deadlines.extensions = {'*': {'none': '2999-01-01'}}")
    assert totals(course, "--zero", "missing")["none"] == ""


def test_an_extension_lifts_a_penalty_without_grading_again(course):
    assert dict(course.sql(PENALTIES)) == CHARGED
    course.configure(
        f"c.Deadlines.extensions = {{'{GOLDEN}': {{'late': 1, 'flag': 0, 'typo': 1}}}}"
    )
    with Gradebook(f"sqlite:///{course.root}/gradebook.db") as gradebook:
        gradebook.grant_extension(GOLDEN, "lost", days=20)
    rows, said = export(course)
    assert [rows[student]["total"] for student in CHARGED] == ["5.6", "10", "7"]
    assert "'typo', which is no student's id" in said


def test_grade_lifts_a_penalty_though_nothing_else_changed(course):
    course.configure("c.Deadlines.extensions = {'*': {'late': 2}}")
    late = course.grade("--jobs", 1)["late"]
    assert (late["skipped"], late["late_penalty"]) == (True, 0)


def test_removing_the_deadline_lifts_every_penalty(course):
    course.configure("c.Deadlines.due = {}")
    assert "has a due date in the formgrader but none in" in export(course)[1]
    assert course.sql(PENALTIES) == []


def test_later_manual_marks_neither_escape_the_penalty_nor_go_below_zero(course):
    mark_by_hand(course, "lost", 2, WRITTEN)
    mark_by_hand(course, "late", 0.25)
    assert totals(course).items() >= {"lost": "1.4", "late": "0"}.items()
    assert dict(course.sql(PENALTIES)).items() >= {"lost": 12.6, "late": 1.5}.items()


def test_work_needs_attention_until_a_person_has_finished_with_it(course):
    mark_by_hand(course, "bad", 1, ["accuracy"])
    assert totals(course)["bad"] == ""
    mark_by_hand(course, "bad", 1)
    assert totals(course)["bad"] == "1.8"  # 6 marks, three days late


def test_work_that_changed_after_grading_is_pointed_out(course):
    added = course.submit("good", GOLDEN, "1,2", "data.csv")
    said = export(course)[1]
    added.unlink()
    assert "changed since grading, so run `autograder grade` (1): good" in said


@pytest.mark.parametrize(
    ("encoding", "separator", "point", "end"),
    [("utf-8-sig", ",", ".", "\n"), ("cp1252", ";", ",", "\r\n"), ("utf-16", "\t", ".", "\r")],
)
def test_a_grade_file_keeps_every_other_byte(course, encoding, separator, point, end):
    form = (
        "Año 2026\n\nStudent|ID|Section|Quiz (7)|Golden section (8)\n"
        "    Points Possible|||5.0|28.0\n"
        '"=Zoë ""Z"""| 1 |A|4.50|{}\nB|2|A|| EX\nC|4|A{}\n||||\nD|5|A||9.00\nE|6|A||3.00\nF|77|A||'
    )

    def saved(*cells):
        text = form.format(*cells).replace(".", point).replace("|", separator)
        return text.replace("\n", end).encode(encoding)

    after, said = into(course, saved('"1"', ""), "--zero", "missing")
    assert after == saved('"20.00"', "||11.20")
    for warning in ("scaled to the column's 28", "row 11 (F)", "not in the file: lost", "1 → 20"):
        assert warning in said


def test_a_column_with_another_title_is_filled_only_when_named(course):
    before = "Username,Last Access,Golden section quiz |1,HW 2 [Total Pts: 14 Score] |2\ngood,,,\n"
    after, said = into(course, before, status=1)
    assert after.decode() == before
    assert "“Golden section quiz”, “HW 2”" in said
    after, _ = into(course, before, "--column", f"{GOLDEN}=hw 2")
    assert after.decode() == before.replace("good,,,", "good,,,10.00")


def test_a_name_that_fits_two_students_stops_the_export(course):
    course.sql("UPDATE student SET first_name = 'Days', last_name = 'Two' WHERE id = 'lost'")
    _, said = into(course, "Identifier,Full name,Grade\nParticipant 1,Days Two,\n", status=1)
    assert "row 2: Days Two could be late (Days Two) or lost" in said


def test_a_workbook_keeps_its_formulas(course):
    workbook = openpyxl.Workbook()
    for row in (["id", GOLDEN, "Double"], ["good", None, "=2*B2"], ["none", 5, "=2*B3"]):
        workbook.active.append(row)
    workbook.save(course.root / "in.xlsx")
    course.run("export", "--into", "in.xlsx", "-o", "out.csv", status=1)
    course.run("export", "--into", "in.xlsx", "-o", "out.xlsx")
    values = list(openpyxl.load_workbook(course.root / "out.xlsx").active.values)
    assert values[1:] == [("good", 10, "=2*B2"), ("none", 5, "=2*B3")]


class Page(html.parser.HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.links, self.text = set(), set(), ""
        self.feed(source)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links |= {value for name, value in attributes if name in ("href", "src")}

    def handle_data(self, data):
        self.text += data


def test_the_report_leads_with_the_commonest_mistakes(course):
    for student in ("good", "late", "lost"):
        mark_by_hand(course, student, 0.5, WRITTEN[:1])
    course.run("report", "-o", "out/report.html")
    page = Page((course.root / "out/report.html").read_text("utf-8"))
    headlines = page.text.partition("What to teach again")[2].partition("Assignments")[0]
    order = rf"{WRITTEN[0]} 3 of 3 .*repeated-evaluation .* 2 of 4 students.*Time NoDays Two"
    assert re.search(order, headlines)
    assert "1 submission could not be graded Short Cut (bad)" in page.text
    assert "2 of 4 went over the budget" in page.text
    assert "<script>x</script>" in page.text
    assert not page.tags & {"script", "link", "img"}
    files = [course.root / "out" / unquote(link) for link in page.links if link[0] != "#"]
    assert len(files) == 5
    assert all(file.is_file() for file in files)


def test_stock_nbgrader_charges_and_exports_the_same(course):
    course.sql("UPDATE assignment SET duedate = NULL")
    course.sql("UPDATE submitted_notebook SET late_submission_penalty = 5")
    config = Course.open(course.root).config  # as the commands do, without their slow start
    app = LoggingConfigurable(config=config)
    app.coursedir = CourseDirectory(parent=app, root=str(course.root), assignment_id=GOLDEN)
    converter = Autograde(coursedir=app.coursedir, parent=app, force=True)
    converter.start()
    converter.exporter.pool.close()
    assert dict(course.sql(PENALTIES)) == CHARGED
    assert course.sql("SELECT MAX(duedate) FROM assignment") == [("2026-03-03 04:59:59.000000",)]

    mark_by_hand(course, "lost", 2, WRITTEN)
    plugin = import_item(config.ExportApp.plugin_class)
    with Gradebook(f"sqlite:///{course.root}/gradebook.db") as gradebook:
        plugin(parent=app, to=f"{course.root}/grades.csv", assignment=[GOLDEN]).export(gradebook)
    rows = rows_of(course.root / "grades.csv")
    assert list(rows[0])[:4] == ["assignment", "duedate", "timestamp", "student_id"]
    scores = {"good": "10.0", "late": "4.2", "lost": "1.4", "flag": "5.6", "bad": "", "none": "0.0"}
    assert {row["student_id"]: row["score"] for row in rows} == scores
