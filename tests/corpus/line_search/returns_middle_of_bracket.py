# expect: stops-early
def line_search(f, x, h, tol=1e-6):
    return bracket(lambda lam: f(x + lam * h) - f(x))[1]
