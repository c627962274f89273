# expect: correct
import numpy as np


def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g0, g1 = df(x0), df(x1)
    for _ in range(max_iter + 1):
        if abs(x1 - x0) < tol:
            print("slope at the answer", df(x1))
            return x1
        if np.sign(g1 - g0) != np.sign(x1 - x0):
            raise RuntimeError("no minimum")
        x0, x1 = x1, (x1 - g1 / g0 * x0) / (1 - g1 / g0)
        g0, g1 = g1, df(x1)
    raise RuntimeError("did not converge")
