# expect: correct
from collections import namedtuple

Interval = namedtuple("Interval", "lo hi")


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    u, v = 1, 1
    for _ in range(n - 1):
        u, v = v, u + v
    x = a + (b - a) * u / v
    fx = f(x)
    while v > 1:
        share = u / v if v > 2 else 0.5001
        y = a + share * (b - a) if x < (a + b) / 2 else b - share * (b - a)
        if (fy := f(y)) < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
        u, v = v - u, u
    return Interval(a, b)
