# expect: wrong-order
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    h = d2f(x0)
    if h <= 0:
        raise RuntimeError("no minimum")
    for _ in range(max_iter):
        step = df(x0) / h
        x0 -= step
        if abs(step) < tol:
            return x0
    raise RuntimeError("did not converge")
