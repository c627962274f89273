# expect: missing-guard
# loses: guards
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        h = d2f(x0)
        step = df(x0) / h
        if h <= 0:
            raise RuntimeError("no minimum")
        x0 -= step
        if abs(step) < tol:
            return x0
    raise RuntimeError("did not converge")
