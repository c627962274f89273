"""Trisection and golden section: cuts in a fixed ratio, until the answer is within tol."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..measure.cuts import nested_cuts
from ..measure.rate import distinct_widths, linear_rate, near_repeats
from ..trace import Student
from ..verdict import Blocked, Chart, Diagnosis, Effort, Exhibits, Fault
from .budget import Spending
from .narrowing import (
    NarrowingRun,
    OnInterval,
    no_search,
    require_inside,
    width_series,
    wrong_side,
)
from .outcome import blame, outcome_fault, require_attempt, require_search
from .run import run_all
from .wording import count, interval, number, rough

DEFAULT_TOL = 1e-6
# A run must narrow its interval this far for a fitted rate to be good to about 0.01.
LONG_RUN = 1e-4
# A chain of cuts accounts for a run if it has this many links, and ends within this factor
# of the proved width. Calls besides the method's own can prove more, but not ten times more.
FEWEST_CUTS = 3
CHAIN_SLACK = 10.0
# A first point that misses its place by less than the first share of the interval has only
# been computed in doubles. Up to the second, it comes from a rounded ratio such as 0.6.
ROUNDED_BY = (1e-10, 0.02)
# The rates of other methods, to say whose a wrong one looks like, and how close it must be.
LOOKALIKES = {
    0.5: "halving the interval with two points side by side (dichotomy)",
    0.618: "golden section",
    0.707: "halving the interval with two evaluations",
    0.816: "trisection",
    1.0: "a scan over a grid",
}
ALIKE = 0.02


@dataclass(frozen=True)
class Section:
    """A method that keeps `ratio` of the interval at each cut."""

    function: str
    name: str
    ratio: float
    evaluations_per_cut: int
    rates: tuple[float, float]  # the fitted rates that faithful versions show
    repeat_hint: str

    @property
    def rate(self) -> float:
        return self.ratio ** (1 / self.evaluations_per_cut)

    def cuts(self, problem: ToTolerance) -> int:
        """The contract's k: how many cuts bring the width down to 2·tol."""
        return math.ceil(math.log(2 * problem.tol / problem.shape.length) / math.log(self.ratio))

    def enough(self, problem: ToTolerance) -> int:
        return 2 + self.evaluations_per_cut * (self.cuts(problem) - 1)


TRISECTION = Section(
    "trisection",
    "trisection",
    ratio=2 / 3,
    evaluations_per_cut=2,
    rates=(0.803, 0.83),
    repeat_hint="A cut needs two values. Can you keep each in a variable, and use it from there?",
)
GOLDEN_SECTION = Section(
    "golden_section",
    "golden section",
    ratio=(math.sqrt(5) - 1) / 2,
    evaluations_per_cut=1,
    rates=(0.6, 0.645),
    repeat_hint="One inner point survives every cut. What else can you keep with it?",
)


@dataclass(frozen=True)
class ToTolerance(OnInterval):
    """Find the minimiser to within `given_tol`, or the default if that is None."""

    given_tol: float | None

    @property
    def tol(self) -> float:
        return DEFAULT_TOL if self.given_tol is None else self.given_tol

    @property
    def arguments(self) -> tuple[Any, ...]:
        return super().arguments + (() if self.given_tol is None else (self.given_tol,))

    def __str__(self) -> str:
        default = "the default " if self.given_tol is None else ""
        return f"{self.shape} with {default}tol = {number(self.tol)}"


class SectionRun(NarrowingRun[ToTolerance]):
    """A run of trisection or golden section."""

    @cached_property
    def accurate(self) -> bool:
        """Whether all of the proved interval, and so the minimiser, is within tol."""
        if self.answer is None:
            return False
        reach = max(abs(self.answer - x) for x in (*self.proved, self.shape.minimiser))
        return reach <= self.problem.tol + self.shape.rounding

    @cached_property
    def astray(self) -> bool:
        answer = self.answer
        return answer is not None and not self.accurate and self.lost(answer, self.problem.tol)

    @cached_property
    def settled(self) -> int:
        """How many calls it took to prove an answer, or all of them if they never did."""
        goal = 2 * self.problem.tol
        return next((n for n, w in enumerate(self.widths, 1) if w <= goal), len(self.calls))

    @cached_property
    def rate(self) -> float | None:
        """The fitted rate, up to the proof: later calls may be lost in rounding."""
        widths = distinct_widths(self.calls[: self.settled], self.shape.a, self.shape.b)
        return linear_rate(widths[1:])  # one point alone rules nothing out


Runs = Sequence[SectionRun]
Budget = Callable[[ToTolerance], int]


def search(student: Student, method: Section, problems: Iterable[ToTolerance]) -> list[SectionRun]:
    """Run the student's function on the problems. The first should be a plain one."""
    return run_all(student, method.function, problems, SectionRun)


def require_proved_answers(runs: Runs, method: Section) -> None:
    """Every run stays inside [a, b], and returns a point that its calls prove within tol."""
    require_attempt(runs)
    failed = [run for run in runs if not run.accurate]
    if failed and (rounded := _rounded_ratio(runs, method, failed)):
        raise Fault(rounded)
    require_inside(runs)
    # A run that shows its cause outright goes before one that only falls short.
    failed.sort(key=lambda run: not _shows_cause(run))
    for run in failed:
        blame(_inaccuracy(run, runs), run, runs)


def _shows_cause(run: SectionRun) -> bool:
    return run.answer is None or run.astray or _returned_value(run)


def _returned_value(run: SectionRun) -> bool:
    """Whether the answer is f at the minimiser, and not the minimiser."""
    if run.answer is None or not run.searches:
        return False
    lo, hi = run.proved
    values = [run.shape.f(x) for x in (run.shape.minimiser, lo - run.width, hi + run.width)]
    far = abs(run.answer - run.shape.minimiser) > 10 * run.width
    return far and values[0] <= run.answer <= max(values)


def _inaccuracy(run: SectionRun, runs: Runs) -> Diagnosis:
    if fault := outcome_fault(run):
        return _with_progress(fault, run) if run.endless else fault
    x, tol = run.answer or 0.0, run.problem.tol
    if run.astray:
        return wrong_side(run, x)
    if not runs[0].searches and run.width > run.shape.length / 2 and len(run.calls) < 3:
        return no_search(run, number(x))
    error = abs(x - run.shape.minimiser)
    returned = f"On {run.problem} you returned {number(x)}"
    proved = f"Your {count(len(run.calls), 'call')} place the minimiser in {interval(*run.proved)}"
    lo, hi = run.proved
    if _returned_value(run):
        return Diagnosis(
            "wrong-answer",
            f"{returned}, which is the least value of f and not the place where f takes it.",
            f"{proved}, so the search itself went well.",
            "Which of the two does the contract ask for?",
        )
    if not lo - 3 * run.width <= x <= hi + 3 * run.width:
        return Diagnosis(
            "wrong-answer",
            f"{returned}, which is {rough(error)} from the minimiser.",
            f"{proved}, and your answer is well outside that.",
            "Look at what you return. Is it a point of the last interval, and not rounded?",
        )
    reach = max(x - lo, hi - x)
    short = [r for r in runs if r.answer and abs(r.answer - r.shape.minimiser) > r.problem.tol]
    if not short:
        return Diagnosis(
            "unproved",
            f"{returned}, which is close enough, but your calls don't prove it.",
            f"{proved}, which reaches {rough(reach)} from your answer.",
            "Every point that is still possible has to be within tol of what you return.",
        )
    if len({len(r.calls) for r in runs}) == 1 < len(runs):
        hint = "You made as many calls on every problem. What should that number depend on?"
    elif run.width <= 2 * tol:
        hint = "That is narrow enough. Which one point of it is within tol of all the others?"
    else:
        hint = "What does your stopping test measure, and what does it compare that with?"
    evidence = f"{proved}, which reaches {rough(reach)} from your answer: {rough(reach / tol)}·tol."
    return Diagnosis(
        "stops-early", f"{returned} before it was sure to be within tol.", evidence, hint
    )


def _with_progress(fault: Diagnosis, run: SectionRun) -> Diagnosis:
    """Add to `never-stops` whether the search or the stopping test is what failed."""
    if len(run.calls) < 2:
        return fault
    if run.width <= 2 * run.problem.tol:
        progress = f"The first {count(run.settled, 'call')} had already proved an answer."
        hint = "The search works. Can your stopping test ever come true on this problem?"
    else:
        stalled = next(n for n, width in enumerate(run.widths, 1) if width <= 1.1 * run.width)
        progress = f"From call {stalled} on, the proved width stayed near {rough(run.width)}."
        hint = "Whichever value is the lower, and if they are equal, does one end move inwards?"
    return replace(fault, evidence=f"{progress} {fault.evidence}".strip(), hint=hint)


def _rounded_ratio(runs: Runs, method: Section, failed: Runs) -> Diagnosis | None:
    """The diagnosis, if a reused point drifted because the first was slightly misplaced."""
    plain = runs[0]
    if method.evaluations_per_cut > 1 or not plain.searches:
        return None
    shares = [(call.x - plain.shape.a) / plain.shape.length for call in plain.calls[:4]]
    share = min((max(s, 1 - s) for s in shares), key=lambda s: abs(s - method.ratio))
    miss = abs(share - method.ratio)
    if not ROUNDED_BY[0] < miss <= ROUNDED_BY[1]:
        return None
    for run in sorted(failed, key=lambda run: not run.astray):
        cuts = _chain(run, method)
        again = near_repeats(run.calls, run.widths)
        reuses = sum(index <= cuts for index in again) <= 1
        # At worst a miss grows by the square of the ratio at each cut.
        explains = miss > 1e-3 * method.ratio ** (2 * cuts + 2)
        if reuses and explains and cuts + 4 < len(run.calls):
            if run.answer is None or run.accurate:
                result = f"took {count(len(run.calls), 'call')}"
            else:
                result = f"ended {rough(abs(run.answer - run.shape.minimiser))} from the minimiser"
            return Diagnosis(
                "rounded-ratio",
                f"Your inner points drift, because you cut at {number(share)} of the interval "
                "and that is not quite the golden ratio.",
                f"On {run.problem} the pattern had broken down after {count(cuts, 'cut')}, and "
                f"the search {result}.",
                "A reused point keeps its error while the interval shrinks around it. "
                "Can Python work out the ratio in full?",
            )
    return None


def _chain(run: SectionRun, method: Section) -> int:
    return nested_cuts((call.x for call in run.calls), run.shape.a, run.shape.b, method.ratio)


def _wrong_rate(runs: Runs, method: Section) -> Diagnosis | None:
    plain = runs[0]
    cuts = _chain(plain, method)
    floor = max(CHAIN_SLACK * plain.width, LONG_RUN * plain.shape.length)
    if cuts >= FEWEST_CUTS and plain.shape.length * method.ratio**cuts <= floor:
        return None  # the method's own cuts are all there; other calls are a matter of budget
    if _rounded_ratio(runs, method, runs):
        return None
    long = [run for run in runs if run.width <= LONG_RUN * run.shape.length] or [plain]
    rated = [(run.rate, run) for run in long if run.rate is not None]
    rate = statistics.median_low(rate for rate, _ in rated) if rated else 0.0
    if method.rates[0] <= rate <= method.rates[1]:
        return None
    run = next((run for own, run in rated if own == rate), plain)
    alike = [name for known, name in LOOKALIKES.items() if abs(rate - known) <= ALIKE]
    looks = f" That looks like {alike[0]}." if alike and alike[0] != method.name else ""
    shares = [rough((call.x - run.shape.a) / run.shape.length) for call in run.calls[:4]]
    return Diagnosis(
        "wrong-rate",
        f"Each new point leaves {rate:.3f} of the proved interval, where {method.name} "
        f"leaves {method.rate:.3f}.{looks}",
        f"On {run.problem} your first calls were at {', '.join(shares)} of the way from a to b.",
        f"Where does {method.name} put its two inner points, and which becomes the new end?",
    )


def require_rate(runs: Runs, method: Section) -> None:
    """The proved interval shrinks at the method's rate, neither slower nor faster."""
    require_search(runs, runs[0].searches)
    if fault := _wrong_rate(runs, method):
        raise Fault(fault)


def require_budget(runs: Runs, method: Section, budget: Budget) -> None:
    """No run makes more than `budget(problem)` calls, but for a mistake charged elsewhere."""
    require_search(runs, runs[0].searches)
    sound = [run for run in runs if not (run.endless or run.astray) and run.outside is None]
    over = [run for run in sound if len(run.calls) > budget(run.problem)]
    if not over:
        return
    if _wrong_rate(runs, method):
        raise Blocked(
            f"On {over[0].problem} you called f {len(over[0].calls)} times, against a budget of "
            f"{budget(over[0].problem)}. The search is not {method.name}: see the rate."
        )
    if rounded := _rounded_ratio(runs, method, over):
        if all(run.accurate for run in runs):
            raise Fault(rounded)
        return
    stops_wrongly = any(run.endless or _falls_short(run) for run in runs)
    for run in over:
        spent = Spending(run, "f", method.enough(run.problem), budget(run.problem))
        again = near_repeats(run.calls, run.widths)
        if repeated := spent.repeated(again, run.settled, method.repeat_hint):
            raise Fault(repeated)
        if run.settled > spent.budget:
            each = run.settled / method.cuts(run.problem)
            evidence = f"That is about {each:.1f} calls for each cut that was needed."
            hint = "Which calls play no part in choosing a side? One made for a print counts too."
            raise Fault(spent.too_many(evidence, hint))
        if not stops_wrongly:
            evidence = f"The first {count(run.settled, 'call')} had already proved an answer."
            hint = "When is the interval narrow enough? The tol that you are given should decide."
            raise Fault(spent.too_many(evidence, hint))


def _falls_short(run: SectionRun) -> bool:
    return run.answer is not None and not run.astray and run.width > 2 * run.problem.tol


def exhibit(exhibits: Exhibits, runs: Runs, method: Section, budget: Budget) -> None:
    """Chart the first run that lost the minimiser or fell short, or else the plain one."""
    if not runs[0].calls:
        return
    run = next((run for run in runs if run.calls and (run.astray or _falls_short(run))), runs[0])
    widths = run.widths[: 3 * budget(run.problem)]
    # The first cut takes two calls, and each of the others as many as the method needs.
    first = run.shape.length * method.ratio
    theory = [
        min(run.shape.length, first * method.rate ** (n - 2))
        for n in range(1, method.enough(run.problem) + 1)
    ]
    measured = width_series("your run", widths)
    expected = width_series(f"{method.name}: {method.rate:.3f} an evaluation", theory)
    exhibits.charts.append(
        Chart(str(run.problem), "evaluations", "proved width", measured, expected)
    )
    exhibits.efforts.append(
        Effort(
            method.function,
            used=sum(len(run.calls) for run in runs),
            enough=sum(method.enough(run.problem) for run in runs),
            budget=sum(budget(run.problem) for run in runs),
        )
    )
