# expect: outside-interval|keeps-wrong-side|wrong-rate
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    h = (b - a) / 3
    while b - a > 2 * tol:
        p, q = a + h, b - h
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return (a + b) / 2
