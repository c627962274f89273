# expect: wrong-rate
# loses: rate
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > 2 * tol:
        m = (a + b) / 2
        if f(m - tol / 4) < f(m + tol / 4):
            b = m + tol / 4
        else:
            a = m - tol / 4
    return (a + b) / 2
