# expect: correct
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter + 1):
        h = d2f(x0)
        if not h > 0:
            raise RuntimeError("no minimum")
        step = df(x0) / h
        if abs(step) < tol:
            return x0
        x0 -= step
    raise RuntimeError("did not converge")
