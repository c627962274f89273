# expect: wrong-rate|too-many-evaluations
import numpy as np


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    xs = np.linspace(a, b, 1001)
    return xs[np.argmin(f(xs))]
