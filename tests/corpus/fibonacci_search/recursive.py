# expect: correct
import functools


@functools.cache
def fib(m):
    return 1 if m <= 2 else fib(m - 1) + fib(m - 2)


def narrow(f, near, far, x, fx, m):
    if m == 2:
        return tuple(sorted((near, far)))
    y = near + (far - near) * (0.52 if m == 3 else fib(m - 1) / fib(m))
    fy = f(y)
    if fy < fx:
        return narrow(f, x, far, y, fy, m - 1)
    return narrow(f, y, near, x, fx, m - 1)


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    x = a + (b - a) * fib(n - 1) / fib(n + 1)
    return narrow(f, a, b, x, f(x), n + 1)
