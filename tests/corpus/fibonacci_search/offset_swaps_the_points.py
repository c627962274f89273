# expect: keeps-wrong-side|last-step
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    rhos = [fib[m - 2] / fib[m] for m in range(n + 1, 3, -1)] + [0.51]
    p, q = a + rhos[0] * (b - a), b - rhos[0] * (b - a)
    fp, fq = f(p), f(q)
    for rho in rhos[1:]:
        if fp < fq:
            b, q, fq = q, p, fp
            p = a + rho * (b - a)
            fp = f(p)
        else:
            a, p, fp = p, q, fq
            q = b - rho * (b - a)
            fq = f(q)
    return (a, q) if fp < fq else (p, b)
