# expect: correct
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while True:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        if q - p < tol / 2:
            return (p + q) / 2
        a, b = (p, b) if f(q) < f(p) else (a, q)
