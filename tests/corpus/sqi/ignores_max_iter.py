# expect: missing-guard
# loses: sqi_evaluations
import numpy as np


def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    while True:
        f1, f2, f3 = phi(np.array([z1, z2, z3]))
        s = (f2 - f1) / (z2 - z1) if z1 < z2 else dphi(z1)
        t = (f3 - f2) / (z3 - z2) if z2 < z3 else dphi(z3)
        z = (z1 + z2) / 2 + s * (z3 - z1) / (2 * (s - t))
        if abs(z - z2) < tol:
            return z
        four = sorted([z1, z2, z3, z])
        better = phi(z) < f2
        z1, z2, z3 = four[:3] if better == (z < z2) else four[1:]
