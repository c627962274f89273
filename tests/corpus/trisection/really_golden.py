# expect: wrong-rate
# loses: rate
import math


def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    r = (math.sqrt(5) - 1) / 2
    while b - a > 2 * tol:
        p, q = b - r * (b - a), a + r * (b - a)
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return (a + b) / 2
