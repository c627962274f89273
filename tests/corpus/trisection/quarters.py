# expect: wrong-rate
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > 2 * tol:
        p, q = a + (b - a) / 4, b - (b - a) / 4
        if f(p) < f(q):
            b = q
        else:
            a = p
    return (a + b) / 2
