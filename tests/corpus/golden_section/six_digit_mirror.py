# expect: rounded-ratio
def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    c, d = b - 0.618034 * (b - a), a + 0.618034 * (b - a)
    fc, fd = f(c), f(d)
    while b - a > tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = a + b - d
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = a + b - c
            fd = f(d)
    return (a + b) / 2
