# expect: too-many-evaluations|stops-early
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    if b - a <= 2 * tol:
        return (a + b) / 2
    p, q = a + (b - a) / 3, b - (b - a) / 3
    return trisection(f, a, q) if f(p) < f(q) else trisection(f, p, b)
