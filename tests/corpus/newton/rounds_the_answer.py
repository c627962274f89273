# expect: wrong-answer
# loses: accuracy
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        g, h = df(x0), d2f(x0)
        if h <= 0:
            raise RuntimeError("no minimum")
        x0 -= g / h
        if abs(g / h) < tol:
            return round(x0, 6)
    raise RuntimeError("did not converge")
