# expect: last-step
# loses: accuracy evaluations
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    for m in range(n + 1, 2, -1):
        p, q = a + fib[m - 2] / fib[m] * (b - a), a + fib[m - 1] / fib[m] * (b - a)
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return a, b
