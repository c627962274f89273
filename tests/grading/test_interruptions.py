"""Kills, and other writers, leave the gradebook as one clean run does."""

import random
import shutil
import time

import pytest

from tests.support.damage import ASSIGNMENT, FUNCTION, QUESTION, WRITTEN
from tests.support.notebooks import CORPUS, answered
from tests.support.scratch import ScratchCourse

KILLS = 20
ANSWERS = ["textbook", "keeps_point_not_value", "three_digit_ratio", "assumes_a_is_zero"]
CLASS = 3 * KILLS
CONTENTS = """
    SELECT s.student_id, s.timestamp, n.flagged, c.name, g.auto_score, g.manual_score,
        g.needs_manual_grade, (SELECT count(*) FROM comment WHERE notebook_id = n.id)
    FROM submitted_assignment s LEFT JOIN submitted_notebook n ON n.assignment_id = s.id
    LEFT JOIN grade g ON g.notebook_id = n.id LEFT JOIN base_cell c ON c.id = g.cell_id
    ORDER BY 1, 4
"""


@pytest.fixture(scope="module")
def clean(shared_course):
    for number in range(CLASS):
        source = (CORPUS / FUNCTION / f"{ANSWERS[number % len(ANSWERS)]}.py").read_text("utf-8")
        notebook = answered(ASSIGNMENT, **{FUNCTION: source, QUESTION: WRITTEN})
        shared_course.submit(f"s{number:02}", ASSIGNMENT, notebook if number % 13 else "")
    shared_course.grade()
    return shared_course


@pytest.fixture
def twin(clean, tmp_path):
    course = ScratchCourse(tmp_path)
    shutil.copytree(clean.root / "submitted", course.root / "submitted")
    return course


def begun(course):
    return len(list(course.root.glob("autograded/s*")))


def test_kills_at_random_moments(clean, twin):
    """Most kills wait for a submission to be stored, since that is when one could do harm."""
    chance = random.Random(4)
    for _ in range(KILLS):
        target = begun(twin) + (chance.random() < 0.7)
        process = twin.start("autograder", "grade", "--jobs", 1)
        while begun(twin) < target and process.poll() is None:
            time.sleep(0.001)
        time.sleep(chance.uniform(0, 0.02 if begun(twin) == target else 0.5))
        process.kill()
        process.communicate()
        assert process.returncode < 0
        assert twin.sql("PRAGMA integrity_check") == [("ok",)]
        assert set(twin.sql(CONTENTS)) <= set(clean.sql(CONTENTS))
    assert 0 < begun(twin) < CLASS
    twin.grade()
    assert twin.sql(CONTENTS) == clean.sql(CONTENTS)
    assert twin.grade() == clean.grade()


def test_two_runs_beside_a_marker(clean, twin):
    runs = [twin.start("autograder", "grade") for _ in range(2)]
    given = set()
    while any(run.poll() is None for run in runs):
        for (grade,) in twin.sql("SELECT id FROM grade WHERE extra_credit IS NULL LIMIT 1"):
            twin.sql("UPDATE grade SET extra_credit = 1 WHERE id = ?", grade)
            given.add((grade,))
        time.sleep(0.05)
    assert [(run.communicate()[0], run.returncode)[1] for run in runs] == [0, 0]
    assert given and set(twin.sql("SELECT id FROM grade WHERE extra_credit = 1")) == given
    assert twin.sql(CONTENTS) == clean.sql(CONTENTS)
