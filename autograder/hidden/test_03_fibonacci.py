"""Hidden checks of `fibonacci_search(f, a, b, n)`."""

import pytest

from autograder.hidden.problems import fibonacci_problems
from autograder.public.checks.problems import INVALID_FIBONACCI
from autograder.public.diagnose import fibonacci
from autograder.public.diagnose.guards import require_value_errors


@pytest.fixture(scope="module")
def runs(student, seed, exhibits):
    runs = fibonacci.search(student, fibonacci_problems(seed))
    fibonacci.exhibit(exhibits, runs)
    return runs


@pytest.mark.criterion("accuracy")
def test_proved_interval(runs):
    """Returns (lo, hi) that holds the minimiser, and proves it by calls inside [a, b]."""
    fibonacci.require_proved_intervals(runs)


@pytest.mark.criterion("evaluations")
def test_budget(runs):
    """Calls f at most n times."""
    fibonacci.require_budget(runs)


@pytest.mark.criterion("rate")
def test_final_width(runs):
    """Ends with hi − lo at most 1.1·L / F(n+1)."""
    fibonacci.require_width(runs, lambda problem: 1.1 * problem.best_width)


@pytest.mark.criterion("guards")
def test_invalid_arguments(student, runs):
    """Raises ValueError unless a < b and n ≥ 2."""
    require_value_errors(student, runs, INVALID_FIBONACCI)
