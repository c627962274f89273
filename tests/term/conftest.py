import shutil

import pytest

from tests.support.notebooks import ROOT


@pytest.fixture
def empty(shared_course):
    """The module's course, with no students again: quicker than a new one."""
    for name in ("gradebook.db", "nbgrader_config.py"):
        shutil.copyfile(ROOT / name, shared_course.root / name)
    (shared_course.root / "roster.json").unlink(missing_ok=True)
    for folder in ("submitted", "autograded"):
        shutil.rmtree(shared_course.root / folder, ignore_errors=True)
    return shared_course
