"""Hidden checks of `golden_section(f, a, b, tol=1e-6)`."""

import pytest

from autograder.hidden.problems import section_problems
from autograder.public.checks.problems import INVALID_SECTIONS
from autograder.public.diagnose import section
from autograder.public.diagnose.guards import require_value_errors
from autograder.public.diagnose.section import GOLDEN_SECTION


def budget(problem):
    return GOLDEN_SECTION.cuts(problem) + 7


@pytest.fixture(scope="module")
def runs(student, seed, exhibits):
    runs = section.search(student, GOLDEN_SECTION, section_problems(GOLDEN_SECTION, seed))
    section.exhibit(exhibits, runs, GOLDEN_SECTION, budget)
    return runs


@pytest.mark.criterion("accuracy")
def test_proved_within_tol(runs):
    """Returns a point within tol of the minimiser, and proves it by calls inside [a, b]."""
    section.require_proved_answers(runs, GOLDEN_SECTION)


@pytest.mark.criterion("evaluations")
def test_budget(runs):
    """Calls f at most k + 7 times, where k cuts bring the width down to 2·tol."""
    section.require_budget(runs, GOLDEN_SECTION, budget)


@pytest.mark.criterion("rate")
def test_rate(runs):
    """Keeps 0.618 of the interval with each new point."""
    section.require_rate(runs, GOLDEN_SECTION)


@pytest.mark.criterion("guards")
def test_invalid_arguments(student, runs):
    """Raises ValueError unless a < b and tol > 0."""
    require_value_errors(student, runs, INVALID_SECTIONS)
