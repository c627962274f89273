# expect: correct
import math


def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    memo = {}

    def g(x):
        key = round(x, 13)
        if key not in memo:
            memo[key] = f(x)
        return memo[key]

    r = (math.sqrt(5) - 1) / 2
    while b - a > 2 * tol:
        c, d = b - r * (b - a), a + r * (b - a)
        a, b = (a, d) if g(c) < g(d) else (c, b)
    return (a + b) / 2
