# expect: outside-interval
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > tol:
        p, q = a + b - a / 3, b - b - a / 3
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return (a + b) / 2
