# expect: correct
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    rho = fib[n - 1] / fib[n + 1] if n > 2 else 0.46
    p, q = a + rho * (b - a), b - rho * (b - a)
    fp, fq = f(p), f(q)
    for k in range(2, n):
        rho = 0.46 if k == n - 1 else 1 - rho / (1 - rho)
        if fp <= fq:
            b, q, fq = q, p, fp
            p = a + rho * (b - a)
            fp = f(p)
        else:
            a, p, fp = p, q, fq
            q = b - rho * (b - a)
            fq = f(q)
    if fp == fq:
        return p, q
    return (a, q) if fp < fq else (p, b)
