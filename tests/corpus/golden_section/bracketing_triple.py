# expect: correct
def golden_section(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    w = 2 - (1 + 5**0.5) / 2
    fa, fb = f(a), f(b)
    print(fa, fb)
    m = a + w * (b - a)
    fm = f(m)
    while b - a > tol:
        x = m + w * (b - m) if b - m > m - a else m - w * (m - a)
        fx = f(x)
        if fx < fm:
            a, b = (m, b) if x > m else (a, m)
            m, fm = x, fx
        elif x > m:
            b = x
        else:
            a = x
    return m
