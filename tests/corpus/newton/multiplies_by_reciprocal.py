# expect: correct
import numpy as np


def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    history = [x0]
    for _ in range(max_iter):
        g, h = (d(history[-1]) for d in (df, d2f))
        if np.sign(h) != 1:
            raise RuntimeError("no minimum")
        history.append(history[-1] - h**-1 * g)
        if np.ptp(history[-2:]) < tol:
            return history.pop()
    raise RuntimeError("did not converge")
