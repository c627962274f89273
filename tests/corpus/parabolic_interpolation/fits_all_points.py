# expect: wrong-order|wrong-step
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs = [x0, x1, x2]
    ys = [f(x) for x in xs]
    for _ in range(max_iter):
        quad, lin, _ = np.polyfit(xs, ys, 2)
        if quad <= 0:
            raise RuntimeError("no minimum")
        xs.append(-lin / (2 * quad))
        ys.append(f(xs[-1]))
        if abs(xs[-1] - xs[-2]) < tol:
            return xs[-1]
    raise RuntimeError("did not converge")
