# expect: too-many-evaluations|wrong-order
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        g = df(x1)
        s = (df(x1 + 1e-7) - g) / 1e-7
        if s <= 0:
            raise RuntimeError("no minimum")
        x1 -= g / s
        if abs(g / s) < tol:
            return x1
    raise RuntimeError("did not converge")
