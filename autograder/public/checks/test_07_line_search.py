"""Visible checks of `bracket`, `sqi` and `line_search`, each of which is marked apart."""

import pytest

from autograder.public.checks import line_problems as problems
from autograder.public.diagnose import bracket, line_search, sqi


@pytest.fixture(scope="module")
def bracket_runs(student, exhibits):
    runs = bracket.search(student, problems.BRACKET_PROBLEMS)
    bracket.exhibit(exhibits, runs)
    return runs


@pytest.fixture(scope="module")
def sqi_runs(student, exhibits):
    runs = sqi.search(student, problems.SQI_PROBLEMS)
    sqi.exhibit(exhibits, runs, problems.PLAIN_RATE)
    return runs


@pytest.fixture(scope="module")
def line_runs(student, exhibits, bracket_runs, sqi_runs):
    runs = line_search.search(student, problems.LINE_PROBLEMS)
    sound = {"bracket": bracket.sound(bracket_runs), "sqi": sqi.sound(sqi_runs)}
    line_search.require_sound_helpers(student, runs, [name for name in sound if not sound[name]])
    line_search.exhibit(exhibits, runs)
    return runs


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
    bracket.require_refusals(student, bracket_runs, problems.NO_BRACKET)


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
    sqi.require_max_iter(student, sqi_runs, problems.SQI_TOO_FAR)


@pytest.mark.criterion("line_search_accuracy")
def test_line_search_answers(student, line_runs):
    """Returns a step length within 10·tol of the best."""
    line_search.require_answers(student, line_runs)


@pytest.mark.criterion("line_search_evaluations")
def test_line_search_budget(line_runs):
    """Calls f at most 500 times."""
    line_search.require_budget(line_runs)
