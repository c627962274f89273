# expect: too-many-evaluations|repeated-evaluation
# loses: evaluations
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    x = a + (b - a) * fib[n - 1] / fib[n + 1]
    fx = f(x)
    for m in range(n + 1, 2, -1):
        y = x + 0.02 * (b - a) if m == 3 else a + b - x
        if (fy := f(y)) < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
    print(f((a + b) / 2))
    return a, b
