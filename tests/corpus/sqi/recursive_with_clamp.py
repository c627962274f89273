# expect: correct
import numpy as np


def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    if not z1 <= z2 <= z3 or phi(z2) > min(phi(z1), phi(z3)):
        raise ValueError("not a bracketing triple")

    def go(a, b, c, fa, fb, fc, left):
        if a == b or b == c:
            end, f_end = (c, fc) if a == b else (a, fa)
            g = dphi(b)
            x = b - 0.5 * g * (end - b) ** 2 / (f_end - fb - g * (end - b))
        else:
            x = np.roots(np.polyder(np.polyfit([a - b, 0, c - b], [fa, fb, fc], 2)))[0] + b
        if abs(x - b) < tol or left == 0:
            return x
        x = float(np.clip(x, a + 0.001 * (c - a), c - 0.001 * (c - a)))
        fx = phi(x)
        if x < b:
            rest = (a, x, b, fa, fx, fb) if fx <= fb else (x, b, c, fx, fb, fc)
        else:
            rest = (b, x, c, fb, fx, fc) if fx <= fb else (a, b, x, fa, fb, fx)
        return go(*rest, left - 1)

    return go(z1, z2, z3, phi(z1), phi(z2), phi(z3), max_iter)
