# expect: repeated-evaluation
# loses: evaluations
import math


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    if b - a < tol:
        return (a + b) / 2
    h = (b - a) * (3 - math.sqrt(5)) / 2
    return golden_section(f, *((a, b - h) if f(a + h) < f(b - h) else (a + h, b)), tol)
