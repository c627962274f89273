# expect: wrong-rate
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > 2 * tol:
        p, q = a + 0.3 * (b - a), a + 0.7 * (b - a)
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return (a + b) / 2
