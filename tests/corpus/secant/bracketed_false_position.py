# expect: wrong-order
# loses: rate
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g0, g1, last = df(x0), df(x1), x1
    for _ in range(max_iter):
        s = (g1 - g0) / (x1 - x0)
        if s <= 0:
            raise RuntimeError("no minimum")
        x = x1 - g1 / s
        if abs(x - last) < tol:
            return x
        g, last = df(x), x
        if g * g0 > 0:
            x0, g0 = x, g
        else:
            x1, g1 = x, g
    raise RuntimeError("did not converge")
