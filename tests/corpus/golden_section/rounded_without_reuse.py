# expect: repeated-evaluation
# loses: evaluations
def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    while b - a > tol:
        c, d = a + 0.382 * (b - a), a + 0.618 * (b - a)
        if f(c) < f(d):
            b = d
        else:
            a = c
    return (b + a) / 2
