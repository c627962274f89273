# expect: wrong-order
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    (a, fa), (b, fb), (c, fc) = [(x, f(x)) for x in sorted((x0, x1, x2))]
    last = x2
    for _ in range(max_iter):
        s = (fc - fb) / (c - b)
        bend = (s - (fb - fa) / (b - a)) / (c - a)
        if bend <= 0:
            raise RuntimeError("no minimum")
        x = (b + c) / 2 - s / (2 * bend)
        if abs(x - last) < tol:
            return x
        last = x
        four = sorted([(a, fa), (b, fb), (c, fc), (x, f(x))])
        best = min(range(4), key=lambda i: four[i][1])
        (a, fa), (b, fb), (c, fc) = four[:3] if best < 2 else four[1:]
    raise RuntimeError("did not converge")
