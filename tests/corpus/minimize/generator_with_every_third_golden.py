# expect: correct
import math


def proposals(state, tol):
    """Yield the next point to try. Every third is a golden step, come what may."""
    n = 0
    while True:
        n += 1
        (f0, x0), *others = state["lowest"]
        lo, hi = state["ends"]
        far = hi if hi - x0 >= x0 - lo else lo
        step = (1.5 - 1.25**0.5) * (far - x0)
        if n % 3 and len(others) == 2:
            (f1, x1), (f2, x2) = others
            g1, g2 = (f1 - f0) / (x1 - x0), (f2 - f0) / (x2 - x0)
            c = (g2 - g1) / (x2 - x1)
            if c > 0 and lo < (x0 + x1 - g1 / c) / 2 < hi:
                step = (x1 - x0 - g1 / c) / 2
        yield x0 + (step if abs(step) > tol / 3 else math.copysign(tol / 3, far - x0))


def minimize(f, a, b, tol=1e-6):
    if min(b - a, tol) <= 0:
        raise ValueError("need a < b and tol > 0")
    state = {"ends": [a, b], "lowest": [(f((a + b) / 2), (a + b) / 2)]}
    for u in proposals(state, tol):
        (fx, x), fu = state["lowest"][0], f(u)
        if fu < fx:
            state["ends"][u < x] = x
        else:
            state["ends"][u > x] = u
        state["lowest"] = sorted([*state["lowest"], (fu, u)], key=lambda pair: pair[0])[:3]
        lo, hi = state["ends"]
        if hi - lo <= 2 * tol:
            break
    return lo + (hi - lo) / 2
