# expect: missing-guard
# loses: guards
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    if d2f(x0) <= 0:
        raise RuntimeError("no minimum")
    for _ in range(max_iter):
        step = df(x0) / d2f(x0)
        x0 -= step
        if abs(step) < tol:
            return x0
    raise RuntimeError("did not converge")
