# expect: correct
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        h = d2f(x0)
        try:
            x1 = x0 - df(x0) / h
        except ZeroDivisionError as error:
            raise RuntimeError("flat") from error
        if h < 0:
            raise RuntimeError("no minimum")
        if abs(x1 - x0) < tol:
            if d2f(x1) <= 0:
                raise RuntimeError("no minimum")
            return float(x1)
        x0 = x1
    raise RuntimeError("did not converge")
