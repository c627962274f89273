# expect: correct
import numpy as np


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    x = a + fib[n - 1] / fib[n + 1] * (b - a)
    fx = f(x)
    for m in range(n + 1, 2, -1):
        if m == 3:
            y = x + 1e-9
        elif x < (a + b) / 2:
            y = a + fib[m - 1] / fib[m] * (b - a)
        else:
            y = a + fib[m - 2] / fib[m] * (b - a)
        (p, fp), (q, fq) = sorted([(x, fx), (y, f(y))])
        if fp < fq:
            b, x, fx = q, p, fp
        else:
            a, x, fx = p, q, fq
    return np.array([a, b])
