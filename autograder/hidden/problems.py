"""The hidden problems of assignments 01 to 06: the visible ones, more fixed ones, and seeded ones.

Whatever catches a usual mistake is fixed, so that its marks don't depend on the seed. Seeded
problems come last. They stop an answer that was fitted to the others.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import replace

from autograder.public.checks import problems as visible
from autograder.public.diagnose.fibonacci import WithEvaluations
from autograder.public.diagnose.iteration import NEWTON, PARABOLIC, SECANT, Aim, FromStarts, Smooth
from autograder.public.diagnose.narrowing import Unimodal
from autograder.public.diagnose.section import Section, ToTolerance
from autograder.public.diagnose.wording import minus, number

HUGE_VALUES = "the values of f are huge"
FAR_AWAY = "the minimiser is far from 0"

FALLING = Unimodal("−x", lambda x: -x, -4, -1, -1, visible.AT_AN_END)
DISTANT = Unimodal("|x − 100.7|", lambda x: abs(x - 100.7), 100, 102, 100.7, FAR_AWAY)
WIDE = Unimodal("(x − 310)²", lambda x: (x - 310) ** 2, -200, 800, 310, "the interval is long")


# Each is least at u = 0, and stays strictly unimodal in doubles at every tol that is used.
_PROFILES: list[tuple[str, Callable[[float], float], str]] = [
    ("√|{0}|", lambda u: math.sqrt(abs(u)), "f has a cusp"),
    ("|{0}| + (1 if {0} > 0 else 0)", lambda u: abs(u) + (u > 0), "f has a jump"),
    ("1e6·({0})⁴", lambda u: 1e6 * u**4, HUGE_VALUES),
    ("max(9({0}), −({0})) − 2", lambda u: max(9 * u, -u) - 2, visible.NEGATIVE_VALUES),
    ("({0})²", lambda u: u * u, "the minimiser is near an end"),
]


def _seeded_shapes(rng: random.Random) -> list[Unimodal]:
    shapes = []
    for formula, profile, trait in _PROFILES:
        a, length = round(rng.uniform(-5, 3), 1), round(rng.uniform(3, 8), 1)
        share = rng.choice([0.01, 0.99]) if "end" in trait else rng.uniform(0.1, 0.9)
        c = round(a + share * length, 3)
        f = _shifted(profile, c)
        shapes.append(Unimodal(formula.format(minus(c)), f, a, round(a + length, 1), c, trait))
    return shapes


def _shifted(function: Callable[[float], float], c: float) -> Callable[[float], float]:
    return lambda x: function(x - c)


def _seeded_tol(shape: Unimodal, method: Section, rng: random.Random) -> float:
    """Halfway between two cuts, so that only the fixed problems decide a borderline stop."""
    return visible.tol_for(shape, method, rng.randint(15, 22), math.sqrt(method.ratio))


def section_problems(method: Section, seed: int) -> list[ToTolerance]:
    """tol / L stays at 1e-6 or more: below that, sound updates such as a + b − x drift."""
    rng = random.Random(f"{method.function} {seed}")
    *plain, symmetric = visible.section_problems(method)
    return [
        *plain,
        ToTolerance(DISTANT, 1e-3),
        ToTolerance(FALLING, visible.tol_for(FALLING, method, 9, visible.JUST_MISSED)),
        ToTolerance(WIDE, 5.0),
        ToTolerance(visible.AT_ZERO, 1e-4),
        symmetric,
        *(ToTolerance(shape, _seeded_tol(shape, method, rng)) for shape in _seeded_shapes(rng)),
    ]


def fibonacci_problems(seed: int) -> list[WithEvaluations]:
    """L / F(n+1) stays above 1e-4, so that a fixed offset from 1e-12 to 1e-5 meets the contract."""
    rng = random.Random(f"fibonacci_search {seed}")
    return [
        *visible.FIBONACCI_PROBLEMS,
        WithEvaluations(visible.BELOW_ZERO, 20),
        WithEvaluations(replace(visible.RISING, b=6), 21),
        WithEvaluations(FALLING, 21),
        WithEvaluations(FALLING, 4),
        WithEvaluations(visible.BELOW_ZERO, 5),
        *(WithEvaluations(shape, rng.randint(6, 20)) for shape in _seeded_shapes(rng)),
    ]


def _valley(c: float, k: float, trait: str = "") -> Smooth:
    """A lopsided valley at c that is convex everywhere, so that no guard is ever due.

    Its least value is 0, so that differences of f keep their digits near c.
    """
    return Smooth(
        f"exp({number(k)}({minus(c)})) {'+' if k < 0 else '−'} {number(abs(k))}({minus(c)}) − 1",
        lambda x: math.expm1(k * (x - c)) - k * (x - c),
        lambda x: k * math.expm1(k * (x - c)),
        lambda x: k * k * math.exp(k * (x - c)),
        c,
        trait,
    )


def _seeded_valleys(rng: random.Random, starts: int) -> list[tuple[Smooth, tuple[float, ...]]]:
    """Minimisers within 1.5 of 0, where a Vandermonde fit keeps its digits, and starts near."""
    cases = []
    for _ in range(5):
        c, k = round(rng.uniform(-1.5, 1.5), 3), round(rng.uniform(0.5, 1.2), 2)
        distances = sorted(rng.sample([0.15, 0.25, 0.35, 0.45, 0.55], starts), reverse=True)
        points = tuple(round(c + rng.choice([-1, 1]) * d, 2) for d in distances)
        cases.append((_valley(c, rng.choice([-1, 1]) * k), points))
    return cases


HEATH = Smooth(
    "0.5 − x·exp(−x²)",
    lambda x: 0.5 - x * math.exp(-x * x),
    lambda x: (2 * x * x - 1) * math.exp(-x * x),
    lambda x: 2 * x * (3 - 2 * x * x) * math.exp(-x * x),
    math.sqrt(0.5),
)
STEEP = visible.scaled(visible.EXPONENTIAL, 1e6, HUGE_VALUES)
SUNKEN = Smooth(
    "x·exp(x)",
    lambda x: x * math.exp(x),
    lambda x: (1 + x) * math.exp(x),
    lambda x: (2 + x) * math.exp(x),
    -1.0,
    visible.NEGATIVE_VALUES,
)
REMOTE = _valley(700.3, 1.0, FAR_AWAY)


def parabolic_problems(seed: int) -> list[FromStarts]:
    """tol stays at 1e-5 or more unless x* = 0: below that, `polyfit` loses its digits."""
    rng = random.Random(f"parabolic_interpolation {seed}")
    return [
        *visible.PARABOLIC_PROBLEMS,
        FromStarts(PARABOLIC, HEATH, (0, 1.2, 0.6), 1e-5),
        FromStarts(PARABOLIC, SUNKEN, (-0.9, -1.3, -0.6), 1e-5),
        FromStarts(PARABOLIC, STEEP, (1.3, 1.1, 0.9), 1e-4),
        *(
            FromStarts(PARABOLIC, curve, starts, rng.choice([1e-3, 1e-4, 1e-5]))
            for curve, starts in _seeded_valleys(rng, 3)
        ),
    ]


def newton_problems(seed: int) -> list[FromStarts]:
    rng = random.Random(f"newton {seed}")
    return [
        *visible.NEWTON_PROBLEMS,
        FromStarts(NEWTON, visible.LEANING, (-0.4,), visible.ORDER_TOL, aim=Aim.ORDER),
        FromStarts(NEWTON, REMOTE, (701,), 1e-3),
        FromStarts(NEWTON, HEATH, (1,), 1e-8),
        FromStarts(NEWTON, STEEP, (1.2,), 1e-6),
        FromStarts(NEWTON, visible.EXPONENTIAL, (12,), 1e-8),
        *(
            FromStarts(NEWTON, curve, starts, rng.choice([1e-4, 1e-6, 1e-8]))
            for curve, starts in _seeded_valleys(rng, 1)
        ),
    ]


def secant_problems(seed: int) -> list[FromStarts]:
    rng = random.Random(f"secant {seed}")
    return [
        *visible.SECANT_PROBLEMS,
        FromStarts(SECANT, visible.LEANING, (-0.4, -0.3), visible.ORDER_TOL, aim=Aim.ORDER),
        FromStarts(SECANT, REMOTE, (699.8, 701), 1e-3),
        FromStarts(SECANT, HEATH, (0.4, 0.9), 1e-8),
        FromStarts(SECANT, STEEP, (1.2, 0.4), 1e-6),
        FromStarts(SECANT, SUNKEN, (-0.5, -0.7), 1e-8),
        *(
            FromStarts(SECANT, curve, starts, rng.choice([1e-4, 1e-6, 1e-8]))
            for curve, starts in _seeded_valleys(rng, 2)
        ),
    ]
