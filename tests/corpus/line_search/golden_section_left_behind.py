# expect: crashes
def line_search(f, x, h, tol=1e-6):
    def phi(lam):
        return f(x + lam * h) - f(x)

    a, _, b = bracket(phi)
    return golden_section(phi, a, b, tol)
