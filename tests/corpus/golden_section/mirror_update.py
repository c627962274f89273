# expect: correct
import math


def golden_section(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    x = a + (b - a) * 2 / (1 + math.sqrt(5))
    fx = f(x)
    while b - a > tol:
        y = a + b - x
        fy = f(y)
        if fy < fx:
            x, y, fx = y, x, fy
        if y < x:
            a = y
        else:
            b = y
    return (a + b) / 2
