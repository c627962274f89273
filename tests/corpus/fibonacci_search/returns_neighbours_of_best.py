# expect: correct
import math


def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    fib = [0, 1]
    while len(fib) < n + 3:
        fib.append(fib[-1] + fib[-2])
    unit = (b - a) / fib[n + 1]
    seen = {a: math.inf, b: math.inf}
    best = a + fib[n] * unit
    seen[best] = f(best)
    lo, hi = a, b
    for _ in range(n - 1):
        x = lo + hi - best
        if abs(x - best) < unit / 2:
            x = best + unit / 1000
        seen[x] = f(x)
        best = min(seen, key=seen.get)
        lo, hi = max(p for p in seen if p < best), min(p for p in seen if p > best)
    return lo, hi
