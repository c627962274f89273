# expect: correct
def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    while abs(b - a) >= tol:
        c, d = (2 * a + b) / 3, (a + 2 * b) / 3
        fc, fd = f(c), f(d)
        if fc < fd:
            b = d
        elif fc > fd:
            a = c
        else:
            a, b = c, d
    return 0.5 * (a + b)
