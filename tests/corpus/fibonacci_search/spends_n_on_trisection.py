# expect: wrong-rate
# loses: rate
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    for _ in range(n // 2):
        h = (b - a) / 3
        a, b = (a, b - h) if f(a + h) < f(b - h) else (a + h, b)
    return a, b
