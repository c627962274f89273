# expect: correct
def line_search(f, x, h, tol=1e-6):
    def phi(t):
        return f(x + t * h) - f(x)

    def dphi(t, delta=1e-6):
        return (phi(t + delta) - phi(t - delta)) / (2 * delta)

    return sqi(phi, dphi, *bracket(phi), tol=tol)
