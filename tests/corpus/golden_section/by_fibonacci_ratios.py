# expect: correct
import numpy as np


def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    fib = [1, 1, 2]
    while fib[-1] < 1e15:
        fib.append(fib[-1] + fib[-2])
    r = fib[-2] / fib[-1]
    x = np.array([b - r * (b - a), a + r * (b - a)])
    y = f(x)
    while b - a >= tol:
        if y[0] <= y[1]:
            b = x[1]
            x = np.array([b - r * (b - a), x[0]])
            y = np.array([f(x[0]), y[0]])
        else:
            a = x[0]
            x = np.array([x[1], a + r * (b - a)])
            y = np.array([y[1], f(x[1])])
    return x[y.argmin()]
