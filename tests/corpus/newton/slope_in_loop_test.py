# expect: stops-early
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    count = 0
    while abs(df(x0)) > tol:
        h = d2f(x0)
        if h <= 0 or count == max_iter:
            raise RuntimeError("failed")
        x0 -= df(x0) / h
        count += 1
    return x0
