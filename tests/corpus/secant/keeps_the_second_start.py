# expect: wrong-order
# loses: rate
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g0, g1 = df(x0), df(x1)
    for _ in range(max_iter):
        s = (g1 - g0) / (x1 - x0)
        if s <= 0:
            raise RuntimeError("no minimum")
        x = x1 - g1 / s
        if abs(x - x0) < tol:
            return x
        x0, g0 = x, df(x)
    raise RuntimeError("did not converge")
