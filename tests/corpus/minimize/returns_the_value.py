# expect: wrong-answer
# loses: accuracy
import numpy as np


def minimize(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError(f"cannot search [{a}, {b}] to {tol}")
    L = b - a
    X = np.array([a + 0.382 * L, a + 0.618 * L, a + 0.2 * L])
    Y = f(X)
    while True:
        order = np.argsort(Y, kind="stable")
        x = X[order[0]]
        lo = np.max(X[x > X], initial=a)
        hi = np.min(X[x < X], initial=b)
        print(f"{len(X):3d} calls: [{lo}, {hi}]")
        if hi - lo <= 2 * tol:
            return Y.min()
        far = lo if x - lo > hi - x else hi
        c2, c1, _ = np.polyfit(X[order[:3]] - x, Y[order[:3]], 2)
        u = x + 0.382 * (far - x)
        if c2 > 0 and hi - lo <= 3 * L * 0.7 ** len(X) and lo < x - c1 / (2 * c2) < hi:
            u = x - c1 / (2 * c2)
        if abs(u - x) < tol / 2:
            u = x + np.sign(far - x) * tol / 2
        X, Y = np.append(X, u), np.append(Y, f(u))
