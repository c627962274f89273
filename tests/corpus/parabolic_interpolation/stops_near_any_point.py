# expect: correct
from collections import deque


def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    window = deque(((x, f(x)) for x in (x0, x1, x2)), maxlen=3)
    for _ in range(max_iter + 1):
        (a, fa), (b, fb), (c, fc) = window
        s = (fc - fb) / (c - b)
        bend = (s - (fb - fa) / (b - a)) / (c - a)
        if bend <= 0:
            raise RuntimeError("no minimum")
        x = (b + c) / 2 - s / (2 * bend)
        if min(abs(x - p) for p in (a, b, c)) < tol:
            print("minimum value", f(x))
            return x
        window.append((x, f(x)))
    raise RuntimeError("did not converge")
