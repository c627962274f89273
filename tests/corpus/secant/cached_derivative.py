# expect: correct
import functools


def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g = functools.cache(df)
    for _ in range(max_iter):
        slope = (g(x1) - g(x0)) / (x1 - x0)
        if slope <= 0:
            raise RuntimeError("no minimum")
        x0, x1 = x1, x1 - g(x1) / slope
        if abs(x1 - x0) <= tol:
            return x1
    raise RuntimeError("did not converge")
