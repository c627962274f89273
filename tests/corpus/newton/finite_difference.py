# expect: too-many-evaluations|wrong-step|wrong-order
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        g, h = df(x0), (df(x0 + 1e-5) - df(x0 - 1e-5)) / 2e-5
        if h <= 0:
            raise RuntimeError("no minimum")
        x0 -= g / h
        if abs(g / h) < tol:
            return x0
    raise RuntimeError("did not converge")
