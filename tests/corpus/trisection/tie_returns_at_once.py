# expect: stops-early|unproved
# loses: accuracy
def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        fp, fq = f(p), f(q)
        if fp == fq:
            return (p + q) / 2
        a, b = (a, q) if fp < fq else (p, b)
    return (a + b) / 2
