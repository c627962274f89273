# expect: bad-return
# loses: accuracy
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    x = a + (b - a) * fib[n - 1] / fib[n + 1]
    fx = f(x)
    for m in range(n + 1, 2, -1):
        y = a + (b - a) * (0.51 if m == 3 else fib[m - 1] / fib[m])
        if (fy := f(y)) < fx:
            a, x, fx = x, y, fy
        else:
            a, b = y, a
    return a, b
