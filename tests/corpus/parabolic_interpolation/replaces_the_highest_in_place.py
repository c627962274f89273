# expect: correct
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs = np.array([x0, x1, x2])
    ys, last = f(xs), x2
    for _ in range(max_iter):
        quad, lin, _c = np.linalg.solve(np.column_stack([xs**2, xs, np.ones(3)]), ys)
        if quad <= 0:
            raise RuntimeError("no minimum")
        x = -lin / (2 * quad)
        if abs(x - last) < tol:
            return x
        worst = ys.argmax()
        xs[worst], ys[worst], last = x, f(x), x
    raise RuntimeError("did not converge")
