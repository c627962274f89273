# expect: rounded-ratio
# loses: accuracy
def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    c, d = b - 0.61803 * (b - a), a + 0.61803 * (b - a)
    fc, fd = f(c), f(d)
    while b - a > tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = b - 0.61803 * (b - a)
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = a + 0.61803 * (b - a)
            fd = f(d)
    return (a + b) / 2
