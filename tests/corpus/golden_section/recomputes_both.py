# expect: repeated-evaluation
# loses: evaluations
import math


def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    gr = (math.sqrt(5) + 1) / 2
    while abs(b - a) > tol:
        c, d = b - (b - a) / gr, a + (b - a) / gr
        if f(c) < f(d):
            b = d
        else:
            a = c
    return (b + a) / 2
