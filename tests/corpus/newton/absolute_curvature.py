# expect: missing-guard
# loses: guards
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        step = df(x0) / abs(d2f(x0))
        x0 -= step
        if abs(step) < tol:
            return x0
    raise RuntimeError("did not converge")
