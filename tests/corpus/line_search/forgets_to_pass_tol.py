# expect: stops-early
# loses: line_search_accuracy
def trisect(g, a, b, tol=1e-6):
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        a, b = (a, q) if g(p) < g(q) else (p, b)
    return (a + b) / 2


def line_search(f, x, h, tol=1e-6):
    start = f(x)
    phi = lambda lam: f(x + lam * h) - start
    z1, z2, z3 = bracket(phi)
    return trisect(phi, z1, z3)
