# expect: crashes
def line_search(f, x, h, tol=1e-6):
    phi = lambda t: f(x + t * h) - f(x)
    return sqi(phi, None, *bracket(phi), tol=tol)
