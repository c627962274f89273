# expect: correct
def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    print("start", f(a), f(b))
    while True:
        w = b - a
        if w <= tol:
            break
        if f(a + w / 3) >= f(b - w / 3):
            a += w / 3
        else:
            b -= w / 3
    x = (a + b) / 2
    print("minimum", x, f(x))
    return x
