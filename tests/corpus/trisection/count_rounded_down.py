# expect: stops-early|unproved
# loses: accuracy
import math


def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    for _ in range(int(math.log(2 * tol / (b - a)) / math.log(2 / 3))):
        h = (b - a) / 3
        a, b = (a, b - h) if f(a + h) < f(b - h) else (a + h, b)
    return (a + b) / 2
