# expect: wrong-step|crashes
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    f0, f1, f2 = f(x0), f(x1), f(x2)
    for _ in range(max_iter):
        if f0 - 2 * f1 + f2 <= 0:
            raise RuntimeError("no minimum")
        x = x1 - (x2 - x1) * (f2 - f0) / (2 * (f0 - 2 * f1 + f2))
        if abs(x - x2) < tol:
            return x
        x0, x1, x2, f0, f1, f2 = x1, x2, x, f1, f2, f(x)
    raise RuntimeError("did not converge")
