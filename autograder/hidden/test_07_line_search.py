"""Hidden checks of `bracket`, `sqi` and `line_search`, each of which is marked apart."""

import pytest

from autograder.hidden.line_problems import bracket_problems, line_problems, sqi_problems
from autograder.hidden.line_stand_ins import best_attempt
from autograder.public.checks.line_problems import NO_BRACKET, PLAIN_RATE, SQI_TOO_FAR
from autograder.public.diagnose import bracket, line_search, sqi
from autograder.public.verdict import Fault


@pytest.fixture(scope="module")
def bracket_runs(student, seed, exhibits):
    runs = bracket.search(student, bracket_problems(seed))
    bracket.exhibit(exhibits, runs)
    return runs


@pytest.fixture(scope="module")
def sqi_runs(student, seed, exhibits):
    runs = sqi.search(student, sqi_problems(seed))
    sqi.exhibit(exhibits, runs, PLAIN_RATE)
    return runs


@pytest.fixture(scope="module")
def attempt(student, seed, exhibits, bracket_runs, sqi_runs):
    sound = {"bracket": bracket.sound(bracket_runs), "sqi": sqi.sound(sqi_runs)}
    faulty = [helper for helper in sound if not sound[helper]]
    attempt = best_attempt(student, line_problems(seed), faulty)
    line_search.exhibit(exhibits, attempt.runs)
    return attempt


@pytest.mark.criterion("bracket_accuracy")
def test_brackets(student, bracket_runs):
    """Returns 0 ≤ z1 < z2 < z3 with φ lowest at z2, whether step is too short or too long."""
    bracket.require_brackets(student, bracket_runs)


@pytest.mark.criterion("bracket_evaluations")
def test_bracket_budget(bracket_runs):
    """Calls phi at most 20 times, and 25 more for each factor of ten by which step is off."""
    bracket.require_budget(bracket_runs)


@pytest.mark.criterion("bracket_guards")
def test_no_bracket(student, bracket_runs):
    """Raises RuntimeError, within max_iter steps, where φ falls for ever or never falls."""
    bracket.require_refusals(student, bracket_runs, NO_BRACKET)


@pytest.mark.criterion("sqi_accuracy")
def test_sqi_answers(sqi_runs):
    """Returns a point within 10·tol of the minimiser, even from a doubled point."""
    sqi.require_answers(sqi_runs)


@pytest.mark.criterion("sqi_steps")
def test_sqi_steps(sqi_runs):
    """Steps to the vertex of the parabola through a bracketing triple."""
    sqi.require_steps(sqi_runs)


@pytest.mark.criterion("sqi_evaluations")
def test_sqi_budget(sqi_runs):
    """Calls phi and dphi at most 100 times each."""
    sqi.require_budget(sqi_runs)


@pytest.mark.criterion("sqi_evaluations")
def test_sqi_max_iter(student, sqi_runs):
    """Takes at most max_iter steps."""
    sqi.require_max_iter(student, sqi_runs, SQI_TOO_FAR)


@pytest.mark.criterion("line_search_accuracy")
def test_line_search_answers(student, attempt):
    """Returns a step length within 10·tol of the best."""
    if attempt.misuse:
        raise Fault(attempt.misuse)
    line_search.require_answers(student, attempt.runs)


@pytest.mark.criterion("line_search_evaluations")
def test_line_search_budget(attempt):
    """Calls f at most 500 times."""
    line_search.require_budget(attempt.runs)
