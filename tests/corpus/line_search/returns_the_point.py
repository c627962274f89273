# expect: bad-return
# loses: line_search_accuracy
def line_search(f, x, h, tol=1e-6):
    def phi(t):
        return f(x + t * h) - f(x)

    lam = sqi(phi, lambda t: (phi(t + 1e-6) - phi(t - 1e-6)) / 2e-6, *bracket(phi), tol)
    return x + lam * h
