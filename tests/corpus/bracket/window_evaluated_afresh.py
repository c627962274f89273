# expect: correct
import numpy as np


def bracket(phi, step=1.0, max_iter=60):
    z = [0.0, step, 2 * step]
    y = [phi(t) for t in z]
    for _ in range(max_iter):
        y = [phi(t) for t in z]
        if y[1] >= y[0]:
            z = [0.0, z[1] / 2, z[1]]
            y = [y[0], phi(z[1]), y[1]]
        elif y[2] < y[1]:
            z = [z[1], z[2], 2 * z[2]]
            y = [y[1], y[2], phi(z[2])]
        else:
            return np.array(z)
    raise RuntimeError("none")
