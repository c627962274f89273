"""A function of the step length along a line, as `bracket` and `sqi` are given it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..verdict import Series
from .wording import number

# A search that stops on a short step can end r / (1 − r) steps from the minimiser, where r is
# its rate. This many tols allow for r up to 0.9, and the problems keep r below 0.6.
LEEWAY = 10
MAX_PLOTTED = 120  # the longest sound run fits, and an endless one can't flatten the chart
# Beyond these a logarithmic axis overflows while it places its ticks.
TINY, HUGE = 1e-100, 1e100


@dataclass(frozen=True)
class Line:
    """φ on λ ≥ 0, with φ(0) = 0. It is unimodal, unless it has no minimiser."""

    formula: str
    phi: Callable[[float], float]
    dphi: Callable[[float], float]
    minimiser: float = math.nan

    def __str__(self) -> str:
        return f"φ(λ) = {self.formula}"

    def stretched(self, length: float, height: float = 1.0) -> Line:
        """The same curve, `length` times as long and `height` times as deep."""
        formula = self.formula.replace("λ", "u")
        formula = formula if height == 1 else f"{number(height)}·({formula})"
        return Line(
            f"{formula} (where u = λ / {number(length)})",
            lambda z: height * self.phi(z / length),
            lambda z: height / length * self.dphi(z / length),
            length * self.minimiser,
        )


def series(label: str, heights: Iterable[float]) -> Series:
    """Heights against 1, 2, 3…, but for those that a logarithmic axis can't show."""
    numbered = zip(range(1, MAX_PLOTTED + 1), heights, strict=False)
    shown = {float(k): height for k, height in numbered if TINY < height < HUGE}
    return Series(label, tuple(shown), tuple(shown.values()))
