# expect: correct
import numpy as np


def line_search(f, x, h, tol=1e-6):
    x, h = np.asarray(x, float), np.asarray(h, float)
    f0 = f(x)
    phi = lambda t: f(x + t * h) - f0
    dphi = lambda t: (phi(t + 1e-6) - phi(t - 1e-6)) / 2e-6
    try:
        a, b, c = bracket(phi)
    except RuntimeError:
        return 0.0
    return sqi(phi, dphi, a, b, c, tol)
