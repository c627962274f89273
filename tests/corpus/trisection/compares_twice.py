# expect: repeated-evaluation
# loses: evaluations
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        if f(p) < f(q):
            b = q
        elif f(p) > f(q):
            a = p
        else:
            a, b = p, q
    return (a + b) / 2
