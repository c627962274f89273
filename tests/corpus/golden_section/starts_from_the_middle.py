# expect: correct
import math


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    r = (math.sqrt(5) - 1) / 2
    x0, x1, x3 = a, (a + b) / 2, b
    x2 = x1 + (1 - r) * (b - x1)
    f1, f2 = f(x1), f(x2)
    while x3 - x0 > tol:
        if f2 < f1:
            x0, x1, x2 = x1, x2, r * x2 + (1 - r) * x3
            f1, f2 = f2, f(x2)
        else:
            x3, x2, x1 = x2, x1, r * x1 + (1 - r) * x0
            f2, f1 = f1, f(x1)
    return x1 if f1 < f2 else x2
