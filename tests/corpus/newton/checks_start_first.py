# expect: correct
import math


def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    if d2f(x0) <= 0:
        raise RuntimeError("no minimum")
    path = [x0]
    while len(path) < 2 or not math.isclose(path[-1], path[-2], rel_tol=0, abs_tol=tol):
        if len(path) > max_iter:
            raise RuntimeError("did not converge")
        x = path[-1]
        h = d2f(x)
        if h <= 0:
            raise RuntimeError("no minimum")
        path.append((h * x - df(x)) / h)
    return path[-1]
