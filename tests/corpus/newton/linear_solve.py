# expect: correct
import numpy as np


def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    x = np.array([x0])
    for _ in range(1, max_iter):
        hessian = np.atleast_2d(d2f(x))
        if np.linalg.eigvalsh(hessian).min() <= 0:
            raise RuntimeError("no minimum")
        step = np.linalg.solve(hessian, -df(x))
        x = x + step
        if np.linalg.norm(step) < tol:
            return x[0]
    raise RuntimeError("did not converge")
