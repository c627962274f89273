"""Where the calls of a run prove the minimiser of a unimodal function to be."""

from __future__ import annotations

import bisect
import math
from collections.abc import Sequence

from ..trace import Call

# One point computed by two formulas differs by a few units in the last place. This is about 45.
ROUNDING = 1e-14
# Values this close, relative to their size, may be in either order: about two such units.
VALUE_NOISE = 4e-16
# Points within this share of the width count as one. No method of the course places two so
# close, but for Fibonacci's last pair, and a ratio rounded to 0.62 misses by half as much.
NEAR = 0.01

Interval = tuple[float, float]


class _Proof:
    """The distinct points evaluated so far, in order, and the interval that they prove."""

    def __init__(self, a: float, b: float, near: float) -> None:
        self.a, self.b, self.near = a, b, near
        self.xs: list[float] = []
        self.values: list[float] = []
        self.best = 0
        self.interval = (a, b)

    def add(self, x: float, value: float) -> None:
        if not self.a <= x <= self.b or math.isnan(value):
            return
        at = bisect.bisect(self.xs, x)
        blur = ROUNDING * max(abs(self.interval[0]), abs(self.interval[1]))
        if any(abs(x - other) <= blur for other in self.xs[max(at - 1, 0) : at + 1]):
            return
        self.xs.insert(at, x)
        self.values.insert(at, value)
        if len(self.xs) > 1 and at <= self.best:
            self.best += 1
        if value < self.values[self.best]:
            self.best = at
        self.interval = self._around_best()

    def _around_best(self) -> Interval:
        xs, values = self.xs, self.values
        ceiling = values[self.best] + VALUE_NOISE * abs(values[self.best])
        first = last = self.best
        while first > 0 and values[first - 1] <= ceiling:
            first -= 1
        while last + 1 < len(xs) and values[last + 1] <= ceiling:
            last += 1
        lo = xs[first - 1] if first > 0 else self.a
        hi = xs[last + 1] if last + 1 < len(xs) else self.b
        # A unimodal f takes a value once on each side of x*. More ties than that are rounding.
        if last - first == 1 and xs[last] - xs[first] > self.near * (hi - lo):
            return xs[first], xs[last]
        return lo, hi


def proved_intervals(
    calls: Sequence[Call], a: float, b: float, near: float = NEAR
) -> list[Interval]:
    """The proved interval after each call.

    It lies between the evaluated neighbours of the best point, or between two points that tie
    for best and are more than `near` times its width apart. Calls outside [a, b] prove nothing.
    """
    proof = _Proof(a, b, near)
    intervals = []
    for call in calls:
        proof.add(call.x, call.value)
        intervals.append(proof.interval)
    return intervals


def proved_interval(calls: Sequence[Call], a: float, b: float, near: float = NEAR) -> Interval:
    """The part of [a, b] that must hold the minimiser, if f is unimodal."""
    return proved_intervals(calls, a, b, near)[-1] if calls else (a, b)


def proved_widths(calls: Sequence[Call], a: float, b: float) -> list[float]:
    """The width of the proved interval after each call."""
    return [hi - lo for lo, hi in proved_intervals(calls, a, b)]
