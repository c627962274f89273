# expect: too-many-evaluations
# loses: evaluations
def minimize(f, a, b, tol=1e-6):
    """Brent's method, with his names for things."""
    if not (a < b and tol > 0):
        raise ValueError("need a < b and tol > 0")
    c = (3 - 5**0.5) / 2
    x = w = v = a + c * (b - a)
    fx = fw = fv = f(x)
    d = e = 0.0
    while True:
        m = (a + b) / 2
        t = 2**-26 * abs(x) + tol / 2
        if abs(x - m) <= 2 * t - (b - a) / 2:
            return x
        p = q = r = 0.0
        if abs(e) > t:
            r = (x - w) * (fx - fv)
            q = (x - v) * (fx - fw)
            p = (x - v) * q - (x - w) * r
            q = 2 * (q - r)
            p, q = (-p, q) if q > 0 else (p, -q)
            e = d
        if q * (a - x) < p < q * (b - x):
            d = p / q
            if min(x + d - a, b - x - d) < 2 * t:
                d = t if x < m else -t
        else:
            e = (b if x < m else a) - x
            d = c * e
        u = x + (d if abs(d) >= t else t if d > 0 else -t)
        fu = f(u)
        if fu <= fx:
            a, b = (a, x) if u < x else (x, b)
            v, fv, w, fw, x, fx = w, fw, x, fx, u, fu
        else:
            a, b = (u, b) if u < x else (a, u)
            if fu <= fw or w == x:
                v, fv, w, fw = w, fw, u, fu
            elif fu <= fv or v in (x, w):
                v, fv = u, fu
