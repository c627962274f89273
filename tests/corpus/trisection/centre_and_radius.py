# expect: correct
def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    centre, radius = (a + b) / 2, (b - a) / 2
    while radius > tol:
        radius /= 3
        centre += radius if f(centre + radius) < f(centre - radius) else -radius
        radius *= 2
    return centre
