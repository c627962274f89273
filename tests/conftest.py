import pytest

from autograder.lean import trim_imports
from tests.support.scratch import ScratchCourse

trim_imports()


@pytest.fixture
def course(tmp_path):
    return ScratchCourse(tmp_path / "course")


@pytest.fixture(scope="module")
def shared_course(tmp_path_factory):
    """One course for a module whose tests look at a single run, since a run takes seconds."""
    return ScratchCourse(tmp_path_factory.mktemp("course"))
