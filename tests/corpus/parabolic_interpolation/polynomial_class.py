# expect: correct
import numpy as np


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    xs = [x0, x1, x2]
    ys = list(f(np.array(xs)))
    for _ in range(max_iter):
        p = np.polynomial.Polynomial.fit(xs[-3:], ys[-3:], 2)
        if p.coef[2] <= 0:
            raise RuntimeError("no minimum")
        (x,) = p.deriv().roots()
        if abs(x - xs[-1]) < tol:
            return x
        xs.append(x)
        ys.append(f(x))
    raise RuntimeError("did not converge")
