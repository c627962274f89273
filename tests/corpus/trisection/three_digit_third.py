# expect: correct
def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    while b - a > 2 * tol:
        p, q = a + 0.333 * (b - a), a + 0.667 * (b - a)
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return (a + b) / 2
