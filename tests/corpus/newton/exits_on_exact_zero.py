# expect: correct
import numpy as np


def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    x = np.float64(x0)
    for _ in range(max_iter):
        g, h = df(x), d2f(x)
        if h <= 0:
            raise RuntimeError("no minimum")
        if g == 0:
            return x
        x, old = x - g / h, x
        if np.abs(x - old) <= tol:
            return x
    raise RuntimeError("did not converge")
