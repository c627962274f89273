# expect: too-many-evaluations
# loses: evaluations
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > tol / 100:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        a, b = (p, b) if f(q) < f(p) else (a, q)
    return (a + b) / 2
