# expect: correct
import math


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    inv, inv2 = (math.sqrt(5) - 1) / 2, (3 - math.sqrt(5)) / 2
    h = b - a
    n = int(math.ceil(math.log(tol / h) / math.log(inv)))
    c, d = a + inv2 * h, a + inv * h
    yc, yd = f(c), f(d)
    for _ in range(n - 1):
        h *= inv
        if yc < yd:
            b, d, yd = d, c, yc
            c = a + inv2 * h
            yc = f(c)
        else:
            a, c, yc = c, d, yd
            d = a + inv * h
            yd = f(d)
    return (a + d) / 2 if yc < yd else (c + b) / 2
