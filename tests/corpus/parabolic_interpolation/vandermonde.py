# expect: correct
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs = np.array([x0, x1, x2], dtype=float)
    ys = f(xs)
    for _ in range(max_iter):
        c2, c1, _c0 = np.linalg.solve(np.vander(xs, 3), ys)
        if c2 <= 0:
            raise RuntimeError("no minimum")
        x = -c1 / (2 * c2)
        if abs(x - xs[-1]) < tol:
            return x
        xs, ys = np.append(xs[1:], x), np.append(ys[1:], f(x))
    raise RuntimeError("did not converge")
