# expect: correct
import math


def minimize(f, a, b, tol=1e-6):
    # Trust a vertex only when it agrees with the one before.
    if not b > a or not tol > 0:
        raise ValueError
    share = 1 - 2 / (1 + 5**0.5)
    near, mid, far = [(x, f(x)) for x in (a, a + share * (b - a), b)]
    previous = b
    while True:
        if abs(far[0] - mid[0]) < abs(mid[0] - near[0]):
            near, far = far, near
        (x1, y1), (x2, y2), (x3, y3) = near, mid, far
        if abs(x3 - x2) <= tol:
            return x2
        p, q = (x2 - x1) * (y3 - y2), (x3 - x2) * (y1 - y2)
        vertex = (p / (p + q) * (x1 - x3) + x2 + x3) / 2 if p + q else math.inf
        if abs(vertex - previous) < abs(x2 - x1) / 2 and min(x1, x3) < vertex < max(x1, x3):
            x = vertex if abs(vertex - x2) > tol / 2 else x2 + math.copysign(tol / 2, x3 - x2)
        else:
            x = x2 + share * (x3 - x2)
        previous, new = vertex, (x, f(x))
        if (x > x2) == (x3 > x2):
            near, mid, far = (near, mid, new) if new[1] > y2 else (mid, new, far)
        else:
            near, mid, far = (new, mid, far) if new[1] > y2 else (near, new, mid)
