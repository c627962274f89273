# expect: wrong-answer
# loses: accuracy
def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        if f(p) < f(q):
            b = q
        else:
            a = p
    return f((a + b) / 2)
