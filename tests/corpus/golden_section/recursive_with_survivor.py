# expect: correct
import math


def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    phi = (1 + math.sqrt(5)) / 2

    def go(near, far, x, fx):
        if abs(far - near) < 2 * tol:
            return (near + far) / 2
        y = near + (far - near) / phi
        fy = f(y)
        return go(x, far, y, fy) if fy < fx else go(y, near, x, fx)

    x = b - (b - a) / phi
    return go(a, b, x, f(x))
