# expect: wrong-order
# loses: evaluations rate
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        s = (df(x1) - df(x0)) / (x1 - x0)
        if s <= 0:
            raise RuntimeError("no minimum")
        step = df(x1) / s
        x1 -= step
        if abs(step) < tol:
            return x1
    raise RuntimeError("did not converge")
