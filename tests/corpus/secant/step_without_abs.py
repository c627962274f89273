# expect: stops-early
# loses: accuracy
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g0, g1 = df(x0), df(x1)
    for _ in range(max_iter):
        s = (g1 - g0) / (x1 - x0)
        if s <= 0:
            raise RuntimeError("no minimum")
        x0, x1 = x1, x1 - g1 / s
        if x1 - x0 < tol:
            return x1
        g0, g1 = g1, df(x1)
    raise RuntimeError("did not converge")
