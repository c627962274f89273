"""A mistake at the command line, or in the settings, gets one line that names it."""

import contextlib
import subprocess
import sys

import pytest
from click.testing import CliRunner

from autograder.cli import main


def only_line(result):
    assert result.exit_code != 0
    (line,) = result.output.splitlines()
    return line


@pytest.mark.parametrize("command", ["build", "grade", "feedback", "report", "publish x"])
def test_outside_a_course(tmp_path, command):
    with contextlib.chdir(tmp_path):
        assert "is not a course" in only_line(CliRunner().invoke(main, command))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("garde", "No such command 'garde'"),
        ("grade --jobs 0", "--jobs"),
        ("grade 02_golden", "There is no assignment '02_golden'"),
        ("init .", "is not empty"),
    ],
)
def test_wrong_command(shared_course, command, cause):
    with contextlib.chdir(shared_course.root):
        assert cause in only_line(CliRunner().invoke(main, command))


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("c.Limits.memory = 1", "Did you mean memory_mb?"),
        ("c.Limits.cell_seconds = 'long'", "c.Limits.cell_seconds"),
        ("c.Limits.cell_seconds = -1", "must be a positive number"),
        ("c.Unimodal.seed = seed", "NameError"),
    ],
)
def test_wrong_setting(course, setting, cause):
    course.configure(setting)
    course.submit("a", "01_trisection", "")
    assert cause in only_line(course.run("grade", status=1))


def test_damaged_gradebook(course):
    course.submit("a", "01_trisection", "")
    (course.root / "gradebook.db").write_text("This is not a database. " * 100)
    assert "gradebook.db can't be used" in only_line(course.run("grade", status=1))


def test_misplaced_work_is_pointed_out(course):
    course.submit("a", "01_trisektion", "")
    result = course.run("grade", "--json")
    assert (result.stdout, "01_trisektion" in result.stderr) == ("[]\n", True)


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "autograder", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "grade" in result.stdout
    assert not [name for name in ("nbgrader", "numpy", "sqlalchemy") if name in result.stderr]
