"""An instructor changes things after work has come in, and nothing is lost."""

import json
import sqlite3
import threading

import pytest

from tests.support.damage import ASSIGNMENT, FUNCTION, QUESTION, correct
from tests.support.notebooks import answer, answered, cell, dumped, new_cell

GRADES = """
    SELECT s.student_id, c.name, g.auto_score, g.manual_score, g.needs_manual_grade FROM grade g
    JOIN base_cell c ON c.id = g.cell_id JOIN submitted_notebook n ON n.id = g.notebook_id
    JOIN submitted_assignment s ON s.id = n.assignment_id
"""


def grades(course):
    return {(student, name): tuple(rest) for student, name, *rest in course.sql(GRADES)}


def mark_by_hand(course):
    cells = "cell_id IN (SELECT id FROM base_cell WHERE name = ?)"
    course.sql(
        f"UPDATE grade SET manual_score = 1.5, needs_manual_grade = 0 WHERE {cells}", QUESTION
    )
    course.sql(f"UPDATE comment SET manual_comment = 'Nearly.' WHERE {cells}", QUESTION)


def comments(course):
    return course.sql("SELECT manual_comment FROM comment WHERE manual_comment IS NOT NULL")


def edit_master(course, change):
    path = course.root / "source" / ASSIGNMENT / f"{ASSIGNMENT}.ipynb"
    notebook = json.loads(path.read_bytes())
    change(notebook["cells"])
    path.write_text(dumped(notebook), "utf-8")


def add_check(course, body):
    with (course.root / "autograder" / "hidden" / f"test_{ASSIGNMENT}.py").open("a") as checks:
        checks.write(f'\n\n@pytest.mark.criterion("guards")\ndef test_new(student):\n    {body}\n')


@pytest.fixture
def marked(course):
    course.submit("a", ASSIGNMENT, correct())
    assert course.grade()["a"]["score"] == 10
    mark_by_hand(course)
    return course


def test_only_what_changed_is_graded_again_and_manual_marks_stay(marked):
    assert marked.grade()["a"]["skipped"]
    add_check(marked, '"""Does the impossible."""\n    assert "secret" == student')
    row = marked.grade()["a"]
    assert (row["skipped"], row["score"]) == (False, 9)
    assert grades(marked)["a", QUESTION] == (None, 1.5, False)

    marked.run("feedback")
    page = marked.page("a", ASSIGNMENT)
    assert all(part in page for part in ("Does the impossible.", "Nearly.", "10.5/14"))
    assert "secret" not in page


def test_a_test_cell_can_be_added_but_a_marked_cell_not_removed(marked):
    keys = {"grade": True, "solution": False, "locked": True, "task": False, "schema_version": 3}
    test = new_cell(f"assert abs({FUNCTION}(abs, -1, 2)) < 1e-5") | {"id": "added"}
    test["metadata"]["nbgrader"] = keys | {"grade_id": "added", "points": 2}
    edit_master(marked, lambda cells: cells.append(test))
    assert "Out of date" in marked.run("build", "--check", status=1).stderr
    marked.run("build")
    row = marked.grade()["a"]
    assert (row["score"], row["max_score"]) == (12, 12)
    assert (grades(marked)["a", QUESTION][1], comments(marked)) == (1.5, [("Nearly.",)])

    edit_master(marked, lambda cells: cells.remove(cell({"cells": cells}, QUESTION)))
    assert "has manual marks or comments" in marked.run("grade", status=1).stderr
    assert grades(marked)["a", QUESTION][1] == 1.5


def test_resubmissions(course):
    for student in ("same", "changed", "broken"):
        course.submit(student, ASSIGNMENT, correct())
    course.grade()
    mark_by_hand(course)
    wasteful = correct()
    cell(wasteful, FUNCTION)["source"] = answer(FUNCTION, "keeps_point_not_value")
    course.submit("same", ASSIGNMENT, wasteful)
    course.submit("changed", ASSIGNMENT, answered(ASSIGNMENT, **{QUESTION: "I think otherwise."}))
    course.submit("broken", ASSIGNMENT, "")

    rows, stored = course.grade(), grades(course)
    assert (rows["same"]["score"], stored["same", QUESTION]) == (7, (None, 1.5, False))
    assert stored["changed", QUESTION] == (None, 1.5, True)
    assert "marking again" in rows["changed"]["notes"][-1]
    assert rows["broken"]["status"] == "needs-attention"
    assert (stored["broken", "accuracy"][0], stored["broken", QUESTION][1]) == (3, 1.5)
    assert len(comments(course)) == 3


def test_a_broken_check_gives_no_mark(course):
    course.submit("a", ASSIGNMENT, correct())
    add_check(course, "1 / 0")
    row = course.grade()["a"]
    assert (row["status"], row["score"]) == ("needs-attention", None)
    assert "test_new raised ZeroDivisionError" in row["notes"][0]
    add_check(course, "def (")
    assert f"test_{ASSIGNMENT}.py are broken: SyntaxError" in course.run("grade", status=1).stderr


def test_a_locked_gradebook_is_waited_for_and_then_named(marked):
    other = sqlite3.connect(marked.root / "gradebook.db", check_same_thread=False)
    other.execute("BEGIN EXCLUSIVE")
    marked.configure("c.Unimodal.lock_seconds = 0.2")
    assert "locked by another program" in marked.run("grade", "--force", status=1).stderr
    stock = marked.nbgrader("autograde", ASSIGNMENT, "--force", status=1)
    assert "locked by another program" in stock and "db upgrade" not in stock
    assert (marked.root / "autograded" / "a" / ASSIGNMENT / f"{ASSIGNMENT}.ipynb").exists()

    marked.configure("c.Unimodal.lock_seconds = 60")
    threading.Timer(1, other.close).start()
    assert marked.grade("--force")["a"]["score"] == 10
    assert grades(marked)["a", QUESTION][1] == 1.5
