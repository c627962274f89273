# expect: correct
import numpy as np


def secant(df, x0, x1, tol=1e-8, max_iter=50):
    xs = np.array([x0, x1])
    gs = df(xs)
    for _ in range(max_iter):
        slope, height = np.polyfit(xs - xs[1], gs - gs[1], 1)
        if slope <= 0:
            raise RuntimeError("no minimum")
        x = xs[1] - (gs[1] + height) / slope
        if abs(x - xs[1]) < tol:
            return x
        xs, gs = np.array([xs[1], x]), np.array([gs[1], df(x)])
    raise RuntimeError("did not converge")
