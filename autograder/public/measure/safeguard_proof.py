"""How far an answer is proved, where the points that prove it may be side by side."""

from __future__ import annotations

from collections.abc import Sequence

from ..trace import Call
from .interval import proved_intervals


def proved_reach(calls: Sequence[Call], a: float, b: float, answer: float) -> float:
    """The distance from `answer` to the further end of the interval that the calls prove.

    The method is the student's own choice, so a tie or a difference in value counts as evidence
    however short the step to it.
    """
    lo, hi = proved_intervals(calls, a, b, near=0.0, jump=0.0)[-1] if calls else (a, b)
    return max(answer - lo, hi - answer)
