# expect: correct
import numpy as np


def minimize(f, a, b, tol=1e-6):
    if not np.all([a < b, tol > 0]):
        raise ValueError("bad arguments")
    ratio = 0.5 * (3.0 - np.sqrt(5.0))
    xs = np.full(3, a + ratio * (b - a))  # best, second, third
    ys = np.full(3, f(xs[0]))
    move = older = 0.0
    while True:
        x, centre = xs[0], np.mean([a, b])
        small = np.sqrt(np.finfo(float).eps) * np.abs(x) + tol / 3
        if max(x - a, b - x) <= 2 * small:
            return x
        fitted = False
        if np.abs(older) > small:
            dx, dy = x - xs[1:], ys[0] - ys[1:]
            top = dx[0] ** 2 * dy[1] - dx[1] ** 2 * dy[0]
            bottom = 2 * (dx[1] * dy[0] - dx[0] * dy[1])
            bound, older = np.abs(older) / 2, move
            if bottom != 0 and np.abs(top / bottom) < bound and a < x + top / bottom < b:
                fitted, move = True, top / bottom
                if not a + 2 * small <= x + move <= b - 2 * small:
                    move = np.copysign(small, centre - x)
        if not fitted:
            older = (a if x >= centre else b) - x
            move = ratio * older
        u = x + np.copysign(np.maximum(np.abs(move), small), move)
        y = f(u)
        if y <= ys[0]:
            a, b = (x, b) if u >= x else (a, x)
            rank = 0
        else:
            a, b = (u, b) if u < x else (a, u)
            rank = 1 if y <= ys[1] or xs[1] == x else 2 if y <= ys[2] or xs[2] in xs[:2] else 3
        xs, ys = np.insert(xs, rank, u)[:3], np.insert(ys, rank, y)[:3]
