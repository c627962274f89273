# expect: correct
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs = np.array([x0, x1, x2])
    ys = f(xs)
    for _ in range(max_iter):
        t, one = xs - xs[2], np.ones(3)
        whole = np.linalg.det([t * t, t, one])
        quad = np.linalg.det([ys - ys[2], t, one]) / whole
        lin = np.linalg.det([t * t, ys - ys[2], one]) / whole
        if quad <= 0:
            raise RuntimeError("no minimum")
        x = xs[2] - lin / (2 * quad)
        if abs(x - xs[2]) < tol:
            return x
        xs, ys = np.r_[xs[1:], x], np.r_[ys[1:], f(x)]
    raise RuntimeError("did not converge")
