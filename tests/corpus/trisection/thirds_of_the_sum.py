# expect: outside-interval
def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    while b - a > 2 * tol:
        p, q = (a + b) / 3, 2 * (a + b) / 3
        if f(p) < f(q):
            b = q
        else:
            a = p
    return (a + b) / 2
