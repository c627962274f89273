# expect: wrong-step
def line_search(f, x, h, tol=1e-6):
    start = f(x)

    def phi(t):
        point = x
        point += t * h
        return f(point) - start

    return sqi(phi, lambda t: (phi(t + 1e-6) - phi(t - 1e-6)) / 2e-6, *bracket(phi), tol)
