# expect: repeated-evaluation
# loses: evaluations
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        if d2f(x0) <= 0:
            raise RuntimeError("no minimum")
        x1 = x0 - df(x0) / d2f(x0)
        if abs(x1 - x0) < tol:
            return x1
        x0 = x1
    raise RuntimeError("did not converge")
