# expect: wrong-rate
# loses: rate
import math


def minimize(f, a, b, tol=1e-6):
    if not (tol > 0 and a < b):
        raise ValueError("check the arguments")
    g = (math.sqrt(5) - 1) / 2
    lo, hi = b - g * (b - a), a + g * (b - a)
    f_lo, f_hi = f(lo), f(hi)
    while b - a > 2 * tol:
        if f_lo < f_hi:
            b, hi, f_hi = hi, lo, f_lo
            lo = b - g * (b - a)
            f_lo = f(lo)
        else:
            a, lo, f_lo = lo, hi, f_hi
            hi = a + g * (b - a)
            f_hi = f(hi)
    return (a + b) / 2
