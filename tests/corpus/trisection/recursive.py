# expect: correct
def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    if b - a <= 2 * tol:
        return (a + b) / 2
    h = (b - a) / 3
    if f(a + h) < f(b - h):
        return trisection(f, a, b - h, tol)
    return trisection(f, a + h, b, tol)
