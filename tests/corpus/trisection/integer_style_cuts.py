# expect: keeps-wrong-side|wrong-answer
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        a, b = (p + 1, b) if f(q) < f(p) else (a, q - 1)
    return (a + b) / 2
