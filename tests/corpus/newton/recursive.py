# expect: correct
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    if max_iter == 0:
        raise RuntimeError("did not converge")
    h = d2f(x0)
    if h <= 0:
        raise RuntimeError("no minimum")
    step = df(x0) / h
    return x0 - step if abs(step) < tol else newton(df, d2f, x0 - step, tol, max_iter - 1)
