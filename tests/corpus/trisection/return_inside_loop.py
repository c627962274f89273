# expect: stops-early
def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        if f(p) < f(q):
            b = q
        else:
            a = p
        return (a + b) / 2
    return None
