# expect: repeated-evaluation
# loses: evaluations
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        h = d2f(x0)
        if h <= 0:
            raise RuntimeError("no minimum")
        if abs(df(x0) / h) < tol:
            return x0
        x0 = x0 - df(x0) / h
    raise RuntimeError("did not converge")
