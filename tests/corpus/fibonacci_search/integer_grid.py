# expect: correct
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    unit = (b - a) / fib[n + 1]
    lo, known = 0, {}

    def value(i):
        if i not in known:
            known[i] = f(a + i * unit)
        return known[i]

    for m in range(n + 1, 3, -1):
        if value(lo + fib[m - 2]) > value(lo + fib[m - 1]):
            lo += fib[m - 2]
    if value(lo + 1) > value(lo + 1.01):
        return a + (lo + 1) * unit, a + (lo + 2) * unit
    return a + lo * unit, a + (lo + 1.01) * unit
