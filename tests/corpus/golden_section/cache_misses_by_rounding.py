# expect: repeated-evaluation
# loses: evaluations
import functools
import math


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    g = functools.cache(f)
    r = (math.sqrt(5) - 1) / 2
    while b - a > tol:
        c, d = b - r * (b - a), a + r * (b - a)
        a, b = (a, d) if g(c) < g(d) else (c, b)
    return (a + b) / 2
