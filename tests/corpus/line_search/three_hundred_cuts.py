# expect: too-many-evaluations
# loses: line_search_evaluations
def line_search(f, x, h, tol=1e-6):
    f0 = f(x)
    a, _, b = bracket(lambda t: f(x + t * h) - f0)
    for _ in range(300):
        p, q = a + (b - a) / 3, b - (b - a) / 3
        if f(x + p * h) < f(x + q * h):
            b = q
        else:
            a = p
    return a
