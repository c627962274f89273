"""Hidden checks of `parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50)`."""

import pytest

from autograder.hidden.problems import parabolic_problems
from autograder.public.checks.problems import PARABOLIC_NO_MINIMUM, PARABOLIC_TOO_FAR
from autograder.public.diagnose import refusing, stepping
from autograder.public.diagnose.iteration import iterate

SPARE = 3


@pytest.fixture(scope="module")
def runs(student, seed, exhibits):
    runs = iterate(student, parabolic_problems(seed))
    stepping.exhibit(exhibits, runs, SPARE)
    return runs


@pytest.mark.criterion("accuracy")
def test_within_tol(runs):
    """Returns a point within tol of the minimiser."""
    stepping.require_answers(runs)


@pytest.mark.criterion("evaluations")
def test_budget(runs):
    """Calls f 3 times and then once a step, with 3 to spare, until a step is shorter than tol."""
    stepping.require_budget(runs, SPARE)


@pytest.mark.criterion("rate")
def test_order(runs):
    """Converges with order 1.324."""
    stepping.require_order(runs)


@pytest.mark.criterion("guards")
def test_no_minimum(student, runs):
    """Raises RuntimeError if a parabola has no minimum."""
    refusing.require_refusals(student, runs, PARABOLIC_NO_MINIMUM)


@pytest.mark.criterion("guards")
def test_max_iter(student, runs):
    """Raises RuntimeError if max_iter steps are not enough."""
    refusing.require_max_iter(student, runs, *PARABOLIC_TOO_FAR)
