# expect: repeated-evaluation
# loses: evaluations
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    for m in range(n + 1, 2, -1):
        rho = fib[m - 2] / fib[m] - (0.01 if m == 3 else 0)
        p, q = a + rho * (b - a), b - rho * (b - a)
        a, b = (a, q) if f(p) < f(q) else (p, b)
    return a, b
