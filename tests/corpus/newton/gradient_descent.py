# expect: wrong-order|wrong-step
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        if d2f(x0) <= 0:
            raise RuntimeError("no minimum")
        step = 0.1 * df(x0)
        x0 -= step
        if abs(step) < tol:
            return x0
    raise RuntimeError("did not converge")
