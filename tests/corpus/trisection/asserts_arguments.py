# expect: missing-guard
# loses: guards
def trisection(f, a, b, tol=1e-6):
    assert a < b and tol > 0
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return (a + b) / 2
