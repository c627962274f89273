# expect: wrong-answer
def line_search(f, x, h, tol=1e-6):
    a, b = 0.0, 1.0
    while b - a > tol:
        p, q = (2 * a + b) / 3, (a + 2 * b) / 3
        a, b = (a, q) if f(x + p * h) < f(x + q * h) else (p, b)
    return (a + b) / 2
