# expect: correct
import functools

import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    g = functools.cache(f)
    for _ in range(max_iter):
        xs = (x0, x1, x2)
        _, lin, quad = np.linalg.inv([[1, x, x * x] for x in xs]) @ [g(x) for x in xs]
        if quad <= 0:
            raise RuntimeError("no minimum")
        x0, x1, x2 = x1, x2, -lin / (2 * quad)
        if abs(x2 - x1) < tol:
            return x2
    raise RuntimeError("did not converge")
