# expect: correct
from fractions import Fraction


def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    lo, hi = Fraction(a), Fraction(b)
    while hi - lo > 2 * tol:
        p, q = (2 * lo + hi) / 3, (lo + 2 * hi) / 3
        lo, hi = (lo, q) if f(p) <= f(q) else (p, hi)
    return (lo + hi) / 2
