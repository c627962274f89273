# expect: correct
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    eps = 0.02 * (b - a) / fib[n + 1]
    x = a + (fib[n] * (b - a) + (-1) ** n * eps) / fib[n + 1]
    fx = f(x)
    for _ in range(n - 1):
        y = a + b - x
        fy = f(y)
        if fy < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
    return [a, b]
