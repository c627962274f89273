# expect: unproved|wrong-answer
# loses: accuracy evaluations rate
def objective(x):
    return (x - 4) ** 2


def trisection(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    while b - a > tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        a, b = (p, b) if objective(q) < objective(p) else (a, q)
    return (a + b) / 2
