# expect: crashes|missing-guard
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    f0, f1, f2 = f(x0), f(x1), f(x2)
    for _ in range(max_iter):
        den = f0 * (x1 - x2) + f1 * (x2 - x0) + f2 * (x0 - x1)
        if den >= 0:
            raise RuntimeError("no minimum")
        x = (f0 * (x1**2 - x2**2) + f1 * (x2**2 - x0**2) + f2 * (x0**2 - x1**2)) / (2 * den)
        if abs(x - x2) < tol:
            return x
        x0, x1, x2, f0, f1, f2 = x1, x2, x, f1, f2, f(x)
    raise RuntimeError("did not converge")
