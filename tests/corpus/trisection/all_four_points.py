# expect: repeated-evaluation
# loses: evaluations
def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > 2 * tol:
        xs = [a, a + (b - a) / 3, b - (b - a) / 3, b]
        ys = [f(x) for x in xs]
        if ys[1] < ys[2]:
            b = xs[2]
        else:
            a = xs[1]
    return (a + b) / 2
