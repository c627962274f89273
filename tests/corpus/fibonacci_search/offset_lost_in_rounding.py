# expect: last-step
# loses: accuracy
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    x = a + fib[n] / fib[n + 1] * (b - a)
    fx = f(x)
    for _ in range(n - 2):
        y = a + b - x
        (p, fp), (q, fq) = sorted([(x, fx), (y, f(y))])
        a, b, x, fx = (a, q, p, fp) if fp < fq else (p, b, q, fq)
    return (x, b) if f(x + 1e-18) < fx else (a, x + 1e-18)
