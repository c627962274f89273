# expect: correct
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs, ys = [x0, x1, x2], [f(x0), f(x1), f(x2)]
    while len(xs) - 3 < max_iter:
        slopes = np.diff(ys[-3:]) / np.diff(xs[-3:])
        c = (slopes[1] - slopes[0]) / (xs[-1] - xs[-3])
        if c <= 0:
            raise RuntimeError("no minimum")
        step = -(slopes[1] + c * (xs[-1] - xs[-2])) / (2 * c)
        xs.append(xs[-1] + step)
        ys.append(f(xs[-1]))
        if abs(step) < tol:
            print(f(xs[-1]))
            return xs[-1]
    raise RuntimeError("did not converge")
