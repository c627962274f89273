# expect: correct
import numpy as np


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    r = (np.sqrt(5) - 1) / 2
    c = d = None
    while b - a > tol:
        if c is None:
            c = b - r * (b - a)
            fc = f(c)
        if d is None:
            d = a + r * (b - a)
            fd = f(d)
        if fc == fd:
            a, b, c, d = c, d, None, None
        elif fc < fd:
            b, d, fd, c = d, c, fc, None
        else:
            a, c, fc, d = c, d, fd, None
    return (a + b) / 2
