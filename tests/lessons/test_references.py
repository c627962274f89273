"""The reference solutions, against a textbook's tables and on problems that invite a 0 / 0."""

import itertools
import json
import math
from pathlib import Path

import numpy as np
import pytest

from autograder.public import record
from tests.support.lessons import reference

HEATH = json.loads(Path(__file__).with_name("heath.json").read_bytes())
PRINTED = 5.1e-7  # the tables have six decimals

pytestmark = pytest.mark.filterwarnings("error")


def f(x):
    return 0.5 - x * math.exp(-x * x)


def df(x):
    return (2 * x * x - 1) * math.exp(-x * x)


def d2f(x):
    return 2 * x * (3 - 2 * x * x) * math.exp(-x * x)


def bowl(x):
    return (x - 4) ** 2


@pytest.fixture(params=[int, float, np.float64])
def number(request):
    """Python's numbers raise on a division by zero, and numpy's only warn."""
    with np.errstate(all="raise", under="ignore"):
        yield request.param


def test_golden_section_has_heaths_inner_points():
    table = HEATH["golden_section"]
    run = record(reference("02_golden_section")["golden_section"], f, *table["interval"])
    survivor, pairs = run.points[0], []
    for point in run.points[1:]:
        pairs.append(sorted([survivor, point]))
        survivor = min(survivor, point, key=f)
    expected = np.array(table["inner_points"])
    assert np.array(pairs[: len(expected)]) == pytest.approx(expected, abs=PRINTED)


def test_parabolic_interpolation_has_heaths_points():
    table = HEATH["parabolic_interpolation"]
    run = record(reference("04_parabolic")["parabolic_interpolation"], f, *table["start"])
    assert run.points[: len(table["points"])] == pytest.approx(table["points"], abs=PRINTED)


def test_newton_has_heaths_points():
    table = HEATH["newton"]
    run = record(reference("05_newton")["newton"], df, d2f, table["start"])
    assert run.points[: len(table["points"])] == pytest.approx(table["points"], abs=PRINTED)


def test_parabolas_from_any_three_points_of_a_quadratic(number):
    search = reference("04_parabolic")["parabolic_interpolation"]
    for starts in itertools.permutations(map(number, range(2, 7)), 3):
        assert search(bowl, *starts) == pytest.approx(4, abs=1e-12), starts


def test_derivative_methods_from_any_points_of_a_quadratic(number):
    newton, secant = reference("05_newton")["newton"], reference("06_secant")["secant"]
    for x0, x1 in itertools.permutations(map(number, (3, 4, 5)), 2):
        assert newton(lambda x: 2 * (x - 4), lambda x: number(2), x0) == 4
        assert secant(lambda x: 2 * (x - 4), x0, x1) == 4


@pytest.mark.parametrize("slope", [0, 1])
def test_a_straight_line_is_refused_before_dividing(number, slope):
    x0, x1, x2, slope = map(number, (3, 4, 5, slope))
    with pytest.raises(RuntimeError):
        reference("04_parabolic")["parabolic_interpolation"](lambda x: slope * x, x0, x1, x2)
    with pytest.raises(RuntimeError):
        reference("05_newton")["newton"](lambda x: slope, lambda x: number(0), x0)
    with pytest.raises(RuntimeError):
        reference("06_secant")["secant"](lambda x: slope, x0, x1)


def test_equal_starts_are_refused_before_dividing(number):
    with pytest.raises(ValueError):
        reference("04_parabolic")["parabolic_interpolation"](bowl, *map(number, (3, 5, 3)))
    with pytest.raises(ValueError):
        reference("06_secant")["secant"](bowl, number(3), number(3))


def test_interval_methods_where_the_first_values_tie(number):
    a, b = number(3), number(5)
    assert abs(reference("01_trisection")["trisection"](bowl, a, b) - 4) <= 1e-6
    assert abs(reference("02_golden_section")["golden_section"](bowl, a, b) - 4) <= 1e-6
    for n in range(2, 26):
        lo, hi = reference("03_fibonacci")["fibonacci_search"](bowl, a, b, n)
        assert lo <= 4 <= hi
