# expect: rounded-ratio
# loses: accuracy
def golden_section(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    c, d = a + 0.382 * (b - a), a + 0.618 * (b - a)
    fc, fd = f(c), f(d)
    while b - a > 2 * tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = a + b - d
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = a + b - c
            fd = f(d)
    return (a + b) / 2
