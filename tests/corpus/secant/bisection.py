# expect: wrong-order|wrong-step|crashes
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g0 = df(x0)
    for _ in range(max_iter):
        m = (x0 + x1) / 2
        g = df(m)
        if g * g0 > 0:
            x0, g0 = m, g
        else:
            x1 = m
        if abs(x1 - x0) < tol:
            return m
    raise RuntimeError("did not converge")
