# expect: stops-early|unproved
# loses: accuracy
import math

CGOLD = 0.3819660
ZEPS = 1e-10
ITMAX = 100


def minimize(f, a, b, tol=1e-6):
    if a >= b:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    x = w = v = 0.5 * (a + b)
    fx = fw = fv = f(x)
    step = before = 0.0
    for _ in range(ITMAX):
        xm = 0.5 * (a + b)
        tol1 = tol * abs(x) + ZEPS
        tol2 = 2.0 * tol1
        if abs(x - xm) <= tol2 - 0.5 * (b - a):
            break
        golden = True
        if abs(before) > tol1:
            r = (x - w) * (fx - fv)
            q = (x - v) * (fx - fw)
            p = (x - v) * q - (x - w) * r
            q = 2.0 * (q - r)
            if q > 0.0:
                p = -p
            q = abs(q)
            limit, before = before, step
            golden = abs(p) >= abs(0.5 * q * limit) or p <= q * (a - x) or p >= q * (b - x)
        if golden:
            before = a - x if x >= xm else b - x
            step = CGOLD * before
        else:
            step = p / q
            if x + step - a < tol2 or b - (x + step) < tol2:
                step = math.copysign(tol1, xm - x)
        u = x + math.copysign(max(abs(step), tol1), step)
        fu = f(u)
        if fu <= fx:
            if u >= x:
                a = x
            else:
                b = x
            v, w, x = w, x, u
            fv, fw, fx = fw, fx, fu
        else:
            if u < x:
                a = u
            else:
                b = u
            if fu <= fw or w == x:
                v, w = w, u
                fv, fw = fw, fu
            elif fu <= fv or v in (x, w):
                v, fv = u, fu
    return x
