# expect: wrong-rate|unproved
def fibonacci_search(f, a, b, n):
    if a >= b or n < 2:
        raise ValueError("invalid input")
    return a, b
