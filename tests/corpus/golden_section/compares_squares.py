# expect: keeps-wrong-side
# loses: accuracy
import math


def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    x = a + (b - a) * (3 - math.sqrt(5)) / 2
    fx = f(x) ** 2
    while b - a > tol:
        y = a + b - x
        if (fy := f(y) ** 2) < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
    return (a + b) / 2
