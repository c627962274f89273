# expect: wrong-rate|keeps-wrong-side
def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    c, d = a + (b - a) / 3, b - (b - a) / 3
    fc, fd = f(c), f(d)
    while b - a > 2 * tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = a + (b - a) / 3
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = b - (b - a) / 3
            fd = f(d)
    return (a + b) / 2
