# expect: correct
import numpy as np


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = np.ones(n + 1, dtype=int)
    for i in range(2, n + 1):
        fib[i] = fib[i - 1] + fib[i - 2]
    length = b - a
    x = a + fib[n - 2] / fib[n] * length
    fx = f(x)
    for k in range(n - 1, 0, -1):
        reach = fib[k] / fib[n] * length
        y = a + reach if x - a < b - x else b - reach
        if k == 1:
            y = x + 1e-10 * length
        fy = f(y)
        if fy < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
    return a, b
