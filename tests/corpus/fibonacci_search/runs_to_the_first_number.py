# expect: last-step|too-many-evaluations
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    p, q = a + fib[n - 1] / fib[n + 1] * (b - a), a + fib[n] / fib[n + 1] * (b - a)
    fp, fq = f(p), f(q)
    for m in range(n, 1, -1):
        if fp < fq:
            b, q, fq = q, p, fp
            p = a + fib[m - 2] / fib[m] * (b - a)
            fp = f(p)
        else:
            a, p, fp = p, q, fq
            q = a + fib[m - 1] / fib[m] * (b - a)
            fq = f(q)
    return a, b
