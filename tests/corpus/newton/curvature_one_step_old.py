# expect: wrong-order
# loses: rate
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    h = d2f(x0)
    for _ in range(max_iter):
        if h <= 0:
            raise RuntimeError("no minimum")
        step = df(x0) / h
        h = d2f(x0)
        x0 -= step
        if abs(step) < tol:
            return x0
    raise RuntimeError("did not converge")
