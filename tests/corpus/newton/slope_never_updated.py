# expect: wrong-step
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    g = df(x0)
    for _ in range(max_iter):
        h = d2f(x0)
        if h <= 0:
            raise RuntimeError("no minimum")
        x0 -= g / h
        if abs(g / h) < tol:
            return x0
    raise RuntimeError("did not converge")
