# expect: correct
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs = [x0, x1, x2]
    ys = [f(x) for x in xs]
    for k in range(max_iter):
        s = (ys[1] - ys[0]) / (xs[1] - xs[0])
        c = ((ys[2] - ys[0]) / (xs[2] - xs[0]) - s) / (xs[2] - xs[1])
        if not c > 0:
            raise RuntimeError("no minimum")
        x = 0.5 * (xs[0] + xs[1] - s / c)
        xs[k % 3], ys[k % 3] = x, f(x)
        if abs(x - xs[(k - 1) % 3]) < tol:
            return xs[int(np.argmin(ys))]
    raise RuntimeError("did not converge")
