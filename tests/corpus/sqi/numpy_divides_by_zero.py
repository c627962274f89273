# expect: bad-return|crashes|too-many-evaluations
import numpy as np


def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    z = np.array([z1, z2, z3])
    f = phi(z)
    started_doubled = z1 == z2 or z2 == z3
    previous = z1
    for _ in range(max_iter):
        s = np.diff(f) / np.diff(z)
        if started_doubled:
            s[np.diff(z) == 0] = dphi(z[1])
        x = (z[0] + z[1]) / 2 - s[0] * (z[2] - z[0]) / (2 * (s[1] - s[0]))
        if abs(x - previous) < tol:
            break
        previous, y = x, phi(x)
        keep = slice(0, 3) if (y < f[1]) == (x < z[1]) else slice(1, 4)
        at = 1 if x < z[1] else 2
        z, f = np.insert(z, at, x)[keep], np.insert(f, at, y)[keep]
    return x
