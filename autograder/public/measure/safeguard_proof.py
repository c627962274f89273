"""How far an answer is proved, where the points that prove it may be side by side."""

from __future__ import annotations

from collections.abc import Sequence

from ..trace import Call
from .interval import Interval, proved_interval


def proved_reach(calls: Sequence[Call], a: float, b: float, answer: float) -> float:
    """The distance from `answer` to the further end of the interval that the calls prove.

    A minimum step can tie with its neighbour, and two vertices can straddle a jump while they
    differ only by rounding. Both are evidence, so the kinder of two readings counts.
    """
    readings = (proved_interval(calls, a, b, near=0.0), _around_lowest(calls, a, b))
    return min(max(answer - lo, hi - answer) for lo, hi in readings)


def _around_lowest(calls: Sequence[Call], a: float, b: float) -> Interval:
    """The nearest points with a higher value than the lowest, however near they are."""
    inside = [call for call in calls if a <= call.x <= b]
    if not inside:
        return a, b
    _, best, least = min(inside, key=lambda call: call.value)
    higher = [call.x for call in inside if call.value > least]
    lo = max((x for x in higher if x < best), default=a)
    return lo, min((x for x in higher if x > best), default=b)
