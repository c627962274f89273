# expect: keeps-wrong-side
# loses: accuracy
import math


def minimize(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError("bad input")
    G = (3 - 5**0.5) / 2
    x = w = v = a + G * (b - a)
    fx = fw = fv = f(x)
    d = e = 0.0
    for _ in range(500):
        m = (a + b) / 2
        t = tol / 2
        if abs(x - m) <= 2 * t - (b - a) / 2:
            break
        p = q = r = 0.0
        if abs(e) > t:
            r = (x - w) * (fx - fv)
            q = (x - v) * (fx - fw)
            p = (x - v) * q - (x - w) * r
            q = 2 * (q - r)
            if q > 0:
                p = -p
            q = abs(q)
            r, e = e, d
        if abs(p) < abs(q * r / 2) and q * (a - x) < p < q * (b - x):
            d = p / q
            if x + d - a < 2 * t or b - x - d < 2 * t:
                d = math.copysign(t, m - x)
        else:
            e = (b if x < m else a) - x
            d = G * e
        u = x + (d if abs(d) >= t else math.copysign(t, d))
        fu = f(u)
        if fu <= fx:
            a, b = (a, x) if u < x else (x, b)
            v, fv, w, fw, x, fx = w, fw, x, fx, u, fx
        else:
            a, b = (u, b) if u < x else (a, u)
            if fu <= fw or w == x:
                v, fv, w, fw = w, fw, u, fu
            elif fu <= fv or v in (x, w):
                v, fv = u, fu
    return x
