# expect: stops-early
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    f0, f1, f2 = f(x0), f(x1), f(x2)
    for _ in range(max_iter):
        s = (f2 - f1) / (x2 - x1)
        c = (s - (f1 - f0) / (x1 - x0)) / (x2 - x0)
        if c <= 0:
            raise RuntimeError("no minimum")
        x = (x1 + x2) / 2 - s / (2 * c)
        x0, x1, x2, f0, f1, f2 = x1, x2, x, f1, f2, f(x)
        if abs(x - x2) < tol:
            return x
    raise RuntimeError("did not converge")
