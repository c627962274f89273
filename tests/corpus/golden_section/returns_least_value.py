# expect: wrong-answer
# loses: accuracy
import math


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    x = a + (b - a) * (3 - math.sqrt(5)) / 2
    fx = f(x)
    while b - a > tol:
        y = a + b - x
        if (fy := f(y)) < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
    return fx
