# expect: correct
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    width = b - a
    while width > 2 * tol:
        width /= 3
        if not f(a + width) < f(a + 2 * width):
            a += width
        width *= 2
    return a + width / 2
