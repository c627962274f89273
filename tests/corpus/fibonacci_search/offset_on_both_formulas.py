# expect: correct
import numpy as np


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])

    def inner(m):
        share = 0.5 + 1e-3 if m == 3 else fib[m - 1] / fib[m]
        return b - share * (b - a), a + share * (b - a)

    p, q = inner(n + 1)
    fp, fq = f(np.array([p, q]))
    for m in range(n, 1, -1):
        if fp > fq:
            a, p, fp = p, q, fq
            if m > 2:
                q = inner(m)[1]
                fq = f(q)
        else:
            b, q, fq = q, p, fp
            if m > 2:
                p = inner(m)[0]
                fp = f(p)
    return a, b
