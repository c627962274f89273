# expect: correct
import math


def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    steps = math.ceil(math.log(tol / (b - a)) / math.log(2 / 3))
    for _ in range(steps):
        m1, m2 = a + (b - a) / 3, a + 2 * (b - a) / 3
        a, b = (a, m2) if f(m1) < f(m2) else (m1, b)
    return a + (b - a) / 2
