# expect: correct
import math

import numpy as np


def intervals(f, a, b):
    t = (math.sqrt(5) - 1) / 2
    inner = [(x, f(x)) for x in (a + (1 - t) * (b - a), a + t * (b - a))]
    while True:
        if inner[0][1] > inner[1][1]:
            a = inner[0][0]
            yield a, b
            x = a + t * (b - a)
            inner = [inner[1], (x, f(x))]
        else:
            b = inner[1][0]
            yield a, b
            x = a + (1 - t) * (b - a)
            inner = [(x, f(x)), inner[0]]


def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    return next(np.mean(ends) for ends in intervals(f, a, b) if ends[1] - ends[0] <= 2 * tol)
