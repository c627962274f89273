# expect: keeps-wrong-side
# loses: line_search_accuracy
def line_search(f, x, h, tol=1e-6):
    phi = lambda t: f(x + t * h) - f(x)
    a, b, _ = bracket(phi)
    while b - a > tol:
        p, q = 0.6 * a + 0.4 * b, 0.4 * a + 0.6 * b
        a, b = (a, q) if phi(p) < phi(q) else (p, b)
    return (a + b) / 2
