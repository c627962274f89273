# expect: correct
def golden_section(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    x = a + 0.381966 * (b - a)
    fx = f(x)
    while b - a > tol:
        y = x + 0.381966 * ((b if x < (a + b) / 2 else a) - x)
        fy = f(y)
        if fy < fx:
            x, y, fx = y, x, fy
        a, b = (y, b) if y < x else (a, y)
    return x
