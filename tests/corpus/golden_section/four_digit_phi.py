# expect: rounded-ratio
# loses: accuracy
def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    c, d = b - (b - a) / 1.618, a + (b - a) / 1.618
    fc, fd = f(c), f(d)
    while b - a > tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = b - (b - a) / 1.618
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = a + (b - a) / 1.618
            fd = f(d)
    return (a + b) / 2
