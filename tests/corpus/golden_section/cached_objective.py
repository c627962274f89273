# expect: correct
from functools import lru_cache


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    g = lru_cache(maxsize=None)(f)
    r = (5**0.5 - 1) / 2
    c, d = b - r * (b - a), a + r * (b - a)
    while b - a > 2 * tol:
        if g(c) < g(d):
            b, d = d, c
            c = b - r * (b - a)
        else:
            a, c = c, d
            d = a + r * (b - a)
    return (a + b) / 2
