"""The errors of a run, and the errors that a method of a given order would have."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np

# An error within a few units in the last place of x* is rounding, and says nothing of the order.
ROUNDING = 1e-15
# Theory describes the end of a run, so its constants are fitted to this share of the steps.
TAIL = 0.6


def errors_by_step(points: Sequence[float], x_star: float) -> dict[int, float]:
    """The error of each new point, by its number, where a logarithmic axis can show it."""
    errors = enumerate(abs(x - x_star) for x in dict.fromkeys(points))
    return {k: error for k, error in errors if ROUNDING * abs(x_star) < error < math.inf}


def successive(errors: dict[int, float]) -> list[tuple[float, float]]:
    """The pairs (e[k], e[k+1])."""
    return [(errors[k], errors[after]) for k, after in itertools.pairwise(errors) if after == k + 1]


def fitted_constant(pairs: Sequence[tuple[float, float]], order: float) -> float:
    """log K, for the K with which e[k+1] = K e[k]**order best fits the end of a run."""
    count = math.ceil(TAIL * len(pairs))
    before, after = np.log(pairs[-count:]).T
    return float(np.mean(after - order * before))


def predicted(errors: dict[int, float], order: float) -> dict[int, float]:
    """Errors that obey e[k+1] = K e[k]**order exactly, and end where the run does.

    The law is run backwards, since forwards it would magnify any misfit at every step.
    """
    log_constant = fitted_constant(successive(errors), order)
    last = max(errors)
    log_error, highest = math.log(errors[last]), math.log(max(errors.values()))
    theory = {}
    for k in range(last, min(errors) - 1, -1):
        if not math.log(min(errors.values())) - 1 <= log_error <= highest + 1:
            break  # it has left the chart, by a factor of e
        theory[k] = math.exp(log_error)
        log_error = (log_error - log_constant) / order
    return dict(reversed(theory.items()))
