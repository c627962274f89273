# expect: stops-early
# loses: accuracy
import math


def golden_section(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    x = a + (b - a) * (3 - math.sqrt(5)) / 2
    fx = f(x)
    for _ in range(25):
        y = a + b - x
        if (fy := f(y)) < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
        if b - a < tol:
            break
    return (a + b) / 2
