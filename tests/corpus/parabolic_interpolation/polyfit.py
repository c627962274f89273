# expect: correct
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs = [x0, x1, x2]
    ys = [f(x) for x in xs]
    for _ in range(max_iter):
        p = np.polyfit(xs[-3:], ys[-3:], 2)
        if p[0] <= 0:
            raise RuntimeError("no minimum")
        xs.append(-p[1] / (2 * p[0]))
        ys.append(f(xs[-1]))
        if abs(xs[-1] - xs[-2]) < tol:
            return xs[-1]
    raise RuntimeError("did not converge")
