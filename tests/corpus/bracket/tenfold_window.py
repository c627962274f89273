# expect: correct
import numpy as np


def bracket(phi, step=1.0, max_iter=60):
    z = step * np.array([0.1, 1.0, 10.0])
    for _ in range(max_iter):
        lowest = np.argmin([phi(t) for t in z])
        if lowest == 1:
            return z
        z = z * 10 if lowest == 2 else z / 10
    raise RuntimeError("the lowest point is always at an end")
