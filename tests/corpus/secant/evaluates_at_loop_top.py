# expect: correct
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    old = df(x0)
    for _ in range(max_iter):
        new = df(x1)
        if new == 0:
            return x1
        s = (new - old) / (x1 - x0)
        if s <= 0:
            raise RuntimeError("no minimum")
        x0, x1, old = x1, x0 - old / s, new
        if abs(x1 - x0) < tol:
            break
    else:
        raise RuntimeError("did not converge")
    return x1
