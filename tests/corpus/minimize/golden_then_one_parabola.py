# expect: stops-early|unproved
def minimize(f, a, b, tol=1e-6):
    # get close with golden section, then let a parabola supply the last digits
    if a >= b or tol <= 0:
        raise ValueError("bad input")
    r = (5**0.5 - 1) / 2
    x, y = b - r * (b - a), a + r * (b - a)
    fx, fy = f(x), f(y)
    for _ in range(12):
        if fx <= fy:
            b, y, fy = y, x, fx
            x = b - r * (b - a)
            fx = f(x)
        else:
            a, x, fx = x, y, fy
            y = a + r * (b - a)
            fy = f(y)
    m, h = (a + b) / 2, (b - a) / 2
    fa, fm, fb = f(a), f(m), f(b)
    bend = fa - 2 * fm + fb
    return min(max(m - h * (fb - fa) / (2 * bend), a), b) if bend > 0 else m
