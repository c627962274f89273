# expect: wrong-rate
def minimize(f, a, b, tol=1e-6):
    if not a < b or not tol > 0:
        raise ValueError("minimize: bad arguments")
    gap = tol / 4
    while b - a > 2 * tol:
        middle = (a + b) / 2
        if f(middle - gap) < f(middle + gap):
            b = middle + gap
        else:
            a = middle - gap
    return (a + b) / 2
