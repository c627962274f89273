# expect: wrong-order
# loses: rate
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    g, h = df(x0), d2f(x0)
    for _ in range(max_iter):
        if h <= 0:
            raise RuntimeError("no minimum")
        step = -g / h
        x0 += step
        if abs(step) < tol:
            return x0
        new = df(x0)
        g, h = new, (new - g) / step
    raise RuntimeError("did not converge")
