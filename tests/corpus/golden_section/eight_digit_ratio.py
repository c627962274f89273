# expect: correct
def golden_section(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    c, d = a + 0.38196601 * (b - a), b - 0.38196601 * (b - a)
    fc, fd = f(c), f(d)
    while b - a > tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = a + 0.38196601 * (b - a)
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = b - 0.38196601 * (b - a)
            fd = f(d)
    return (a + b) / 2
