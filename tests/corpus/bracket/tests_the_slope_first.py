# expect: correct
import numpy as np


def bracket(phi, step=1.0, max_iter=60):
    if phi(1e-12 * step) >= 0:
        raise RuntimeError("h is not a descent direction")
    k = 0
    now = phi(step)
    direction = 1 if phi(step * np.e) < now < 0 else -1
    while abs(k) < max_iter:
        beyond = phi(step * np.exp(k + direction))
        if now < 0 and beyond >= now:
            return step * np.exp(k - 1), step * np.exp(k), step * np.exp(k + 1)
        k, now = k + direction, beyond
    raise RuntimeError("phi is unbounded below")
