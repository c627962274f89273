"""Hidden checks of `minimize(f, a, b, tol=1e-6)`."""

import pytest

from autograder.hidden.safeguard_problems import safeguarded_problems
from autograder.public.checks.problems import INVALID_SECTIONS
from autograder.public.diagnose.guards import require_value_errors
from autograder.public.diagnose.safeguard import Judged
from autograder.public.diagnose.safeguard_run import search


def budget(problem):
    return 2 * problem.k + 10


def allowed_if_smooth(problem):
    return 2 * problem.k // 3


@pytest.fixture(scope="module")
def judged(student, seed, exhibits):
    judged = Judged(search(student, safeguarded_problems(seed)), budget, allowed_if_smooth)
    judged.exhibit(exhibits)
    return judged


@pytest.mark.criterion("accuracy")
def test_proved_within_tol(judged):
    """Returns a point within tol of the minimiser, and proves it by calls inside [a, b]."""
    judged.require_proved_answers()


@pytest.mark.criterion("evaluations")
def test_budget(judged):
    """Calls f at most 2k + 10 times on any unimodal f, where golden section makes k cuts."""
    judged.require_budget()


@pytest.mark.criterion("rate")
def test_rate(judged):
    """Proves an answer with at most 2k/3 different points on a smooth f."""
    judged.require_rate()


@pytest.mark.criterion("guards")
def test_invalid_arguments(student, judged):
    """Raises ValueError unless a < b and tol > 0."""
    require_value_errors(student, judged.runs, INVALID_SECTIONS)
