# expect: wrong-order
# loses: rate
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g0 = df(x0)
    for _ in range(max_iter):
        g1 = df(x1)
        s = (g1 - g0) / (x1 - x0)
        if s <= 0:
            raise RuntimeError("no minimum")
        x1 -= g1 / s
        if abs(g1 / s) < tol:
            return x1
    raise RuntimeError("did not converge")
