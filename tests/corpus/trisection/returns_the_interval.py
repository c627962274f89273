# expect: bad-return
# loses: accuracy
def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    while b - a > tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        a, b = (p, b) if f(q) < f(p) else (a, q)
    return a, b
