"""Visible checks of `trisection(f, a, b, tol=1e-6)`."""

import pytest

from autograder.public.checks.problems import INVALID_SECTIONS, section_problems
from autograder.public.diagnose import section
from autograder.public.diagnose.guards import require_value_errors
from autograder.public.diagnose.section import TRISECTION


def budget(problem):
    return 2 * TRISECTION.cuts(problem) + 7


@pytest.fixture(scope="module")
def runs(student, exhibits):
    runs = section.search(student, TRISECTION, section_problems(TRISECTION))
    section.exhibit(exhibits, runs, TRISECTION, budget)
    return runs


@pytest.mark.criterion("accuracy")
def test_proved_within_tol(runs):
    """Returns a point within tol of the minimiser, and proves it by calls inside [a, b]."""
    section.require_proved_answers(runs, TRISECTION)


@pytest.mark.criterion("evaluations")
def test_budget(runs):
    """Calls f at most 2k + 7 times, where k cuts bring the width down to 2·tol."""
    section.require_budget(runs, TRISECTION, budget)


@pytest.mark.criterion("rate")
def test_rate(runs):
    """Keeps 2/3 of the interval at each cut, which is 0.816 an evaluation."""
    section.require_rate(runs, TRISECTION)


@pytest.mark.criterion("guards")
def test_invalid_arguments(student, runs):
    """Raises ValueError unless a < b and tol > 0."""
    require_value_errors(student, runs, INVALID_SECTIONS)
