# expect: keeps-wrong-side|outside-interval
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    length = b - a
    p, q = a + fib[n - 1] / fib[n + 1] * length, a + fib[n] / fib[n + 1] * length
    fp, fq = f(p), f(q)
    for m in range(n, 2, -1):
        if fp < fq:
            b, q, fq = q, p, fp
            p = a + fib[m - 2] / fib[m] * length
            fp = f(p)
        else:
            a, p, fp = p, q, fq
            q = a + fib[m - 1] / fib[m] * length
            fq = f(q)
    return (a, q) if fp < fq else (p, b)
