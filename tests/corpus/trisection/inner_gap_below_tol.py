# expect: stops-early|unproved
# loses: accuracy
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while True:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        if q - p < tol:
            return (p + q) / 2
        a, b = (p, b) if f(q) < f(p) else (a, q)
