# expect: correct
import math


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    root = math.sqrt(5)
    s = (1 - root) / (1 + root)
    rho = 1 / ((1 + root) / 2 * (1 - s ** (n + 1)) / (1 - s**n))
    d = rho * b + (1 - rho) * a
    yd = f(d)
    for i in range(1, n):
        c = 0.01 * a + 0.99 * d if i == n - 1 else rho * a + (1 - rho) * b
        yc = f(c)
        if yc < yd:
            b, d, yd = d, c, yc
        else:
            a, b = b, c
        rho = 1 / ((1 + root) / 2 * (1 - s ** (n - i + 1)) / (1 - s ** (n - i)))
    return (a, b) if a < b else (b, a)
