# expect: never-stops
import math


def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    r = (math.sqrt(5) - 1) / 2
    width = b - a
    c, d = b - r * width, a + r * width
    fc, fd = f(c), f(d)
    while width > tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = b - r * (b - a)
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = a + r * (b - a)
            fd = f(d)
    return (a + b) / 2
