# expect: correct
import numpy as np


def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    z = [z1, z2, z3]
    for _ in range(max_iter):
        rows = [[t * t, t, 1] for t in z]
        rhs = [phi(t) for t in z]
        if z[1] in (z[0], z[2]):
            rows[1], rhs[1] = [2 * z[1], 1, 0], dphi(z[1])
        a, b, _ = np.linalg.solve(rows, rhs)
        new = -b / (2 * a)
        if abs(new - z[1]) <= tol:
            return new
        side = 0 if new < z[1] else 2
        if phi(new) <= phi(z[1]):
            z[2 - side], z[1] = z[1], new
        else:
            z[side] = new
    return z[1]
