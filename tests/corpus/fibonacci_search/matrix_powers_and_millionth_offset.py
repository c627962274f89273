# expect: correct
import numpy as np


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")

    def fib(m):
        return np.linalg.matrix_power(np.array([[1, 1], [1, 0]]), m)[0, 1]

    x = a + fib(n) / fib(n + 1) * (b - a)
    fx = f(x)
    for _ in range(n - 2):
        y = a + b - x
        (p, fp), (q, fq) = sorted([(x, fx), (y, f(y))])
        a, b, x, fx = (a, q, p, fp) if fp < fq else (p, b, q, fq)
    return (x, b) if f(x + 1e-6) < fx else (a, x + 1e-6)
