"""The contract of `line_search(f, x, h, tol=1e-6)`, and the mistakes that break it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..measure.interval import proved_interval, proved_widths
from ..trace import Call, Objective, Student
from ..verdict import Blocked, Chart, Diagnosis, Effort, Exhibits, Fault
from .budget import Spending
from .line import LEEWAY, series
from .outcome import blame, outcome_fault, require_attempt, require_search, shown
from .run import Run
from .wording import count, interval, number, rough

# Trisection from a bracket grown tenfold, with f(x) worked out afresh for every value of φ and
# a bracket that keeps no values, takes under 300.
BUDGET = 500
CAP = 2 * BUDGET
GOLDEN = (math.sqrt(5) - 1) / 2
OFF_LINE = 1e-9  # relative: far above the rounding in x + λh
# A search has closed in once a call is within this share of the minimiser's distance from 0.
CLOSED_IN = 0.01

Vector = tuple[float, ...]


@dataclass(frozen=True)
class Along:
    """A function of a vector, and a downhill line through x."""

    formula: str
    f: Callable[[Any], float]
    x: Vector
    h: Vector
    minimiser: float
    tol: float = 1e-6
    trait: str = ""

    @property
    def arguments(self) -> tuple[Any, ...]:
        vectors = np.array(self.x, dtype=float), np.array(self.h, dtype=float)
        return (Objective("f", self.f, vector=True), *vectors, self.tol)

    def __str__(self) -> str:
        x, h = (shown(tuple(map(float, vector))) for vector in (self.x, self.h))
        return f"f(v) = {self.formula} from x = {x} along h = {h} with tol = {number(self.tol)}"

    @property
    def enough(self) -> int:
        """What doubling or halving from 1, and then golden section, take."""
        cuts = math.log(self.tol / self.minimiser) / math.log(GOLDEN)
        return 6 + math.ceil(abs(math.log2(self.minimiser))) + math.ceil(cuts)

    def step_length(self, point: Vector) -> float:
        """The λ for which `point` is x + λh, or NaN if there is none."""
        if len(point) != len(self.x):
            return math.nan
        moved = [p - x for p, x in zip(point, self.x, strict=True)]
        z = sum(m * h for m, h in zip(moved, self.h, strict=True)) / sum(h * h for h in self.h)
        aside = math.dist(moved, [z * h for h in self.h])
        return z if aside <= OFF_LINE * (math.hypot(*self.x) + math.hypot(*moved)) else math.nan


class LineRun(Run[Along]):
    @cached_property
    def along(self) -> list[Call]:
        """The calls, with each point as its step length."""
        return [call._replace(x=self.problem.step_length(call.x)) for call in self.calls]

    def error(self, z: float) -> float:
        return abs(z - self.problem.minimiser)

    @property
    def accurate(self) -> bool:
        return self.answer is not None and self.error(self.answer) <= LEEWAY * self.problem.tol

    @property
    def searches(self) -> bool:
        near = CLOSED_IN * self.problem.minimiser
        return bool(self.calls) and (
            self.accurate or any(self.error(call.x) <= near for call in self.along)
        )

    @property
    def right(self) -> bool:
        return self.accurate and len(self.calls) <= BUDGET


Runs = Sequence[LineRun]


def search(
    student: Student,
    problems: Iterable[Along],
    replacing: Mapping[str, Callable[..., Any]] | None = None,
) -> list[LineRun]:
    """Run the problems in order, as far as the first that gets no accurate answer."""
    runs = []
    for problem in problems:
        trace = student.run("line_search", *problem.arguments, cap=CAP, replacing=replacing)
        runs.append(LineRun("line_search", problem, trace))
        if not runs[-1].accurate:
            break
    return runs


def calls_helper(student: Student, run: LineRun, helper: str) -> bool:
    """Whether `line_search` calls this other function of the notebook."""
    called = []

    def refuse(*_args: Any, **_kwargs: Any) -> None:
        called.append(helper)
        raise RuntimeError(f"{helper} was called")

    search(student, [run.problem], {helper: refuse})
    return bool(called)


def require_sound_helpers(student: Student, runs: Runs, faulty: Iterable[str]) -> None:
    """For the visible checks, which have no helpers of their own to lend."""
    if failed := [run for run in runs if not run.right]:
        for helper in faulty:
            if calls_helper(student, failed[0], helper):
                raise Blocked(
                    f"line_search calls your {helper}, which does not pass its own checks yet, so "
                    f"mend that first. It won't cost you these marks: the grader can put a "
                    f"correct {helper} in its place."
                )


def require_answers(runs: Runs) -> None:
    """Every run returns a step length close enough to the best."""
    require_attempt(runs)
    for run in runs:
        if not run.accurate:
            blame(_inaccuracy(run), run, runs)


def _inaccuracy(run: LineRun) -> Diagnosis:
    problem = run.problem
    if fault := _off_the_line(run):
        return fault
    if fault := outcome_fault(run, wanted="one finite number, the step length λ"):
        if run.answers(len(problem.x)):
            return replace(fault, hint="Return λ itself: the caller works out x + λh.")
        if run.raised("NameError"):
            hint = "Only this notebook is run, so copy into it whatever you use from other lessons."
            return replace(fault, hint=hint)
        return fault
    z, best = run.answer or 0.0, problem.minimiser
    off = (
        f"On {problem} you returned {number(z)}, which is {rough(run.error(z))} from the best "
        f"step length, {number(best)}."
    )
    tried = [call.x for call in run.along]
    lo, hi = proved_interval(run.along, 0.0, math.inf)
    if not tried:
        evidence, hint = "You made no calls at all.", "Work from the f that you are given."
    elif min(map(run.error, tried)) <= LEEWAY * problem.tol:
        evidence = "Your calls did reach it, so the search itself went well."
        hint = "Look at what you return. Is it the λ of x + λh, for the h that you were given?"
    elif max(tried) < best:
        evidence = f"You never looked beyond λ = {rough(max(tried))}."
        hint = "The best step can have any length. Does your search start from a bracket?"
    elif sum(abs(other - z) <= LEEWAY * problem.tol for other in set(tried)) > 2:
        return Diagnosis(
            "keeps-wrong-side",
            off,
            f"Your calls closed in on that point, though they put the minimiser anywhere in "
            f"{interval(lo, hi)}.",
            "The minimiser can be on either side of z2. Which interval do you search, and which "
            "part does each cut keep?",
        )
    elif lo <= z <= hi:
        return Diagnosis(
            "stops-early",
            off,
            f"You stopped after {count(len(tried), 'call')}. "
            f"The contract allows an error of {rough(LEEWAY * problem.tol)}.",
            "Does a one-dimensional search follow the bracket, and is it given your tol?",
        )
    else:
        evidence = f"Your own calls put the minimiser in {interval(lo, hi)}."
        hint = "Follow your calls with record. Which part of the bracket does the search keep?"
    return Diagnosis("wrong-answer", off, evidence, hint)


def _off_the_line(run: LineRun) -> Diagnosis | None:
    """A call that is not at x + λh. A central difference may reach just behind x."""
    behind = -CLOSED_IN * run.problem.minimiser
    for index, (call, placed) in enumerate(zip(run.calls, run.along, strict=True)):
        if not placed.x >= behind and all(map(math.isfinite, call.x)):
            return Diagnosis(
                "wrong-step",
                f"On {run.problem} you called f away from the line.",
                f"Call {index + 1} is at {shown(call.x)}, which is not x + λh for any λ ≥ 0.",
                "h already points downhill. Does your φ turn one number into that one vector, "
                "and leave x as it was?",
            )
    return None


def require_budget(runs: Runs) -> None:
    """No run calls f more than BUDGET times."""
    require_search(runs, runs[0].searches)
    for run in runs:
        spent = Spending(run, "f", run.problem.enough, BUDGET)
        if spent.excess > 0 and run.accurate:
            close = (i for i, call in enumerate(run.along) if run.error(call.x) <= run.problem.tol)
            first = next(close, None)
            raise Fault(
                spent.too_many(
                    "" if first is None else f"Call {first + 1} was already within tol.",
                    "Does each step cut the bracket by a fixed share, and does tol end the search?",
                )
            )


def exhibit(exhibits: Exhibits, runs: Runs) -> None:
    """Chart the width that the last run proved, from the moment that it had a bracket."""
    run = runs[0] if runs[-1].accurate else runs[-1]
    if not run.calls:
        return
    widths = proved_widths(run.along, 0.0, math.inf)
    start = next((k for k, width in enumerate(widths) if width < math.inf), None)
    if start is not None:
        golden = [widths[start] * GOLDEN**k for k in range(run.problem.enough)]
        theory = [math.inf] * start + [width for width in golden if width > run.problem.tol]
        exhibits.charts.append(
            Chart(
                f"line_search on {run.problem}",
                "evaluations",
                "proved width",
                series("your run", widths),
                series("golden section: 0.618 an evaluation", theory),
            )
        )
    exhibits.efforts.append(
        Effort(
            "line_search",
            used=sum(len(run.calls) for run in runs),
            enough=sum(run.problem.enough for run in runs),
            budget=BUDGET * len(runs),
        )
    )
