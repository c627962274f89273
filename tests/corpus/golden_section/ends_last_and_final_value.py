# expect: correct
import math


def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    r = 2 * math.sin(math.pi / 10)
    xs = [a, b - r * (b - a), a + r * (b - a), b]
    ys = [f(x) for x in xs]
    while xs[3] - xs[0] > tol:
        if ys[1] < ys[2]:
            x = xs[0] + xs[2] - xs[1]
            xs, ys = [xs[0], x, xs[1], xs[2]], [ys[0], f(x), ys[1], ys[2]]
        else:
            x = xs[1] + xs[3] - xs[2]
            xs, ys = [xs[1], xs[2], x, xs[3]], [ys[1], ys[2], f(x), ys[3]]
    x = (xs[1] + xs[2]) / 2
    print(f(x))
    return x
