"""The two workflows, as text."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.support.notebooks import ROOT

GRADE = ROOT / ".github" / "workflows" / "grade.yml"
CHECK = ROOT / "autograder" / "publishing" / "templates" / "check.yml"


@pytest.mark.parametrize("linter", ["actionlint", "zizmor --offline --persona=pedantic"])
def test_the_linters_find_nothing(linter):
    program, *options = linter.split()
    command = [Path(sys.executable).with_name(program), *options, GRADE, CHECK]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(("path", "name"), [(GRADE, "mark"), (CHECK, "check")])
def test_a_job_that_runs_student_code_has_no_token(path, name):
    workflow = yaml.safe_load(path.read_text())
    job = workflow["jobs"][name]
    assert (workflow["permissions"], job["permissions"]) == ({}, {"contents": "read"})
    assert not re.search("secret|token", yaml.dump([job, workflow.get("env")]), re.IGNORECASE)
    (checkout,) = (step for step in job["steps"] if "checkout" in step.get("uses", ""))
    assert checkout["with"]["persist-credentials"] is False
