# expect: correct
from decimal import Decimal


def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    lo, hi = Decimal(a), Decimal(b)
    while hi - lo > tol:
        h = (hi - lo) / 3
        lo, hi = (lo, hi - h) if f(float(lo + h)) < f(float(hi - h)) else (lo + h, hi)
    return float(lo + hi) / 2
