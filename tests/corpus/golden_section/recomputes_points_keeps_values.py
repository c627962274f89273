# expect: correct
import math


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    r = (math.sqrt(5) - 1) / 2
    fc = fd = None
    while b - a > tol:
        c, d = b - r * (b - a), a + r * (b - a)
        fc = f(c) if fc is None else fc
        fd = f(d) if fd is None else fd
        if fc < fd:
            b, fc, fd = d, None, fc
        else:
            a, fc, fd = c, fd, None
    return (a + b) / 2
