"""Pictures of a recorded run: its points, and its proved width or its error against theory."""

from __future__ import annotations

import math
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from ..measure.interval import proved_widths
from ..recorder import Recorder
from ..trace import Objective
from .display import marking, say
from .run import Run, has_calls
from .theory import errors_by_step, fitted_constant, predicted, successive

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SAMPLES = 161  # a smooth curve, and still quick where the objective is a simulation
LABEL_GAP = 0.035  # numbers closer than this share of the chart's width would overprint
# Beyond these an axis overflows while it places its ticks. Only a diverging run gets there.
TINY, HUGE = 1e-150, 1e150
MEASURED: dict[str, Any] = {"marker": "o", "markersize": 4, "color": "C0", "label": "your run"}
THEORY: dict[str, Any] = {"linestyle": "--", "color": "C1"}


def plot_points(run: Run) -> None:
    """Draw a run's points, numbered as in `show_calls`, on the graph of its first function."""
    if not _can_plot(run):
        return
    objective = run.objectives[0]
    calls = {
        number: call
        for number, call in enumerate(run.trace.calls, start=1)
        if call.name == objective.name and abs(call.x) < HUGE and abs(call.value) < HUGE
    }
    if not calls:
        say(f"Nothing to plot: no call of {objective.name} gave a finite value.")
        return
    xs = [call.x for call in calls.values()]
    lo, hi = _span(run, xs)

    graph, ladder = _axes(2, 1, figsize=(7, 5), sharex=True, height_ratios=(3, 2))
    values = _draw_graph(graph, objective, lo, hi)
    if objective.name.startswith("d") and np.any(values < 0) and np.any(values > 0):
        graph.axhline(0, color="grey", linewidth=0.8)  # where a derivative's search is heading
    graph.plot(xs, [call.value for call in calls.values()], linestyle="", **MEASURED)
    labelled: list[float] = []
    for number, (_, x, value) in calls.items():
        if all(abs(x - other) > LABEL_GAP * (hi - lo) for other in labelled):
            labelled.append(x)
            graph.annotate(str(number), (x, value), (0, 6), textcoords="offset points", ha="center")
    graph.margins(y=0.12)
    graph.set(ylabel=f"{objective.name}(x)")
    graph.set_title(f"Where {run.function} evaluated {objective.name}", parse_math=False)

    ladder.plot(xs, list(calls), linewidth=0.6, **MEASURED)
    ladder.invert_yaxis()
    ladder.locator_params(axis="y", integer=True)
    ladder.set(xlabel="x", ylabel="call number")
    _show()


def plot_width(run: Run, rate: float) -> None:
    """Draw the width that a run has proved, against a factor of `rate` for each evaluation.

    The interval is given by the first two numbers that were passed to the function.
    """
    if not _can_plot(run):
        return
    if len(run.numbers) < 2 or not -HUGE < run.numbers[0] < run.numbers[1] < HUGE:
        say("Nothing to plot: plot_width needs a run on an interval, with a < b.")
        return
    if not 0 < rate < 1:
        say(f"Nothing to plot: a rate is between 0 and 1, such as 0.618, and this is {rate}.")
        return
    a, b = run.numbers[:2]
    widths = np.array(proved_widths(run.calls, a, b))
    counts = np.arange(1, len(widths) + 1)
    theory = (b - a) * rate ** (counts - 1.0)  # one value alone proves nothing
    shown = theory > widths.min() / 1e3  # further down, it would flatten the run's own line

    ax = _axes(1, 1, figsize=(7, 3.6))
    ax.semilogy(counts, widths, **MEASURED)
    ax.semilogy(counts[shown], theory[shown], label=f"× {rate:.3g} an evaluation", **THEORY)
    ax.locator_params(axis="x", integer=True)
    ax.set(xlabel="evaluations", ylabel="width of the proved interval")
    ax.set_title(f"What {run.function} has proved", parse_math=False)
    ax.legend()
    _show()


def plot_error(run: Run, x_star: float, order: float) -> None:
    """Draw a run's distances from the minimiser `x_star`, against convergence of this order."""
    if not _can_plot(run):
        return
    if not order >= 1:
        say(f"Nothing to plot: an order is at least 1, such as 1.618, and this is {order}.")
        return
    points = [*run.points, run.value] if isinstance(run.value, float) else run.points
    errors = {k: e for k, e in errors_by_step(points, x_star).items() if TINY < e < HUGE}
    pairs = successive(errors)
    if len(pairs) < 2:
        say(f"Nothing to plot: an order needs three points in a row that are not yet {x_star:g}.")
        return

    steps, law = _axes(1, 2, figsize=(8.5, 3.6))
    theory = predicted(errors, order)
    steps.semilogy(list(errors), list(errors.values()), **MEASURED)
    steps.semilogy(list(theory), list(theory.values()), label=f"order {order:g}", **THEORY)
    steps.locator_params(axis="x", integer=True)
    steps.set(xlabel="point number $k$", ylabel=r"error $|x_k - x^\ast|$")
    steps.set_title(f"The errors of {run.function}", parse_math=False)

    before, after = np.array(pairs).T
    line = np.linspace(math.log(before.min()), math.log(before.max()), SAMPLES)
    heights = fitted_constant(pairs, order) + order * line
    shown = abs(heights) < math.log(HUGE)
    law.loglog(before, after, linestyle="", **MEASURED)
    law.loglog(np.exp(line[shown]), np.exp(heights[shown]), label=f"slope {order:g}", **THEORY)
    law.set(xlabel="error of one point", ylabel="error of the next", title="The slope is the order")
    law.locator_params(axis="x", numticks=6)  # any more, and their exponents touch
    for ax in (steps, law):
        ax.legend()
    _show()


def _can_plot(run: Run) -> bool:
    if marking() or not has_calls(run, "plot"):
        return False
    if run.objectives[0].vector:
        say(f"Nothing to plot: {run.objectives[0].name} is not a function of one variable.")
        return False
    if not run.calls:
        say(f"Nothing to plot: {run.function} never called {run.objectives[0].name}.")
        return False
    return True


def _span(run: Run, xs: list[float]) -> tuple[float, float]:
    """The range to draw: the search's interval if it kept to one, or else around its points."""
    lo, hi = min(xs), max(xs)
    if len(run.numbers) >= 2 and -HUGE < run.numbers[0] < lo and hi < run.numbers[1] < HUGE:
        return run.numbers[0], run.numbers[1]
    margin = (hi - lo or abs(lo) or 1.0) / 10
    return lo - margin, hi + margin


def _draw_graph(ax: Axes, objective: Objective, lo: float, hi: float) -> np.ndarray:
    """Draw the objective, with a gap wherever it has no value."""
    xs = np.linspace(lo, hi, SAMPLES)
    values = np.full(SAMPLES, np.nan)
    with warnings.catch_warnings(action="ignore"):
        for index, x in enumerate(xs.tolist()):
            try:
                values[index] = Recorder(1).evaluate(objective, x)
            except Exception:  # the run itself never came here, so this is no fault of its own
                continue
    values[~(abs(values) < HUGE)] = np.nan
    ax.plot(xs, values, color="grey")
    return values


def _axes(rows: int, columns: int, **options: Any) -> Any:
    import matplotlib.pyplot as plt

    return plt.subplots(rows, columns, layout="constrained", **options)[1]


def _show() -> None:
    import matplotlib.pyplot as plt

    plt.show()
