"""Sort numbers into the bars of the report's two kinds of histogram."""

from __future__ import annotations

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from .findings import Spending

MOST_BARS = 21  # a bar for each mark up to 20; beyond that the labels would touch

# Evaluations as a multiple of the optimum. A wasted call in each step gives about 2, and a run
# that never stops gives tens.
_MULTIPLES = (0.9, 1.1, 1.5, 2.5, 5.0)
_MULTIPLE_LABELS = ("under 0.9×", "about 1×", "to 1.5×", "to 2.5×", "to 5×", "more")


@dataclass
class Bar:
    label: str
    counts: dict[str, int] = field(default_factory=dict)  # by the style of each part, bottom first

    @property
    def count(self) -> int:
        return sum(self.counts.values())


def marks_histogram(totals: Sequence[float], max_score: float) -> list[Bar]:
    """A total belongs to the bar at or below it, so only full marks reach the last."""
    step = max(1, math.ceil(max_score / (MOST_BARS - 1)))
    starts = [*range(0, math.ceil(max_score), step), max_score]
    bars = [Bar(f"{start:g}", {"plain": 0}) for start in starts]
    for total in totals:
        bars[bisect.bisect_right(starts, total) - 1].counts["plain"] += 1
    return bars


def effort_histogram(spending: Spending) -> list[Bar]:
    bars = [Bar(label, {"full": 0, "part": 0}) for label in _MULTIPLE_LABELS]
    for effort, passed in spending.efforts:
        bar = bars[bisect.bisect_left(_MULTIPLES, effort.used / effort.enough)]
        bar.counts["full" if passed else "part"] += 1
    return bars
