# expect: unproved|wrong-answer
import numpy as np


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    m = (a + b) / 2
    p = np.polyfit([a, m, b], [f(a), f(m), f(b)], 2)
    return -p[1] / (2 * p[0])
