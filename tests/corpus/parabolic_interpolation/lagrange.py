# expect: correct
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    y0, y1, y2 = f(x0), f(x1), f(x2)
    k = 0
    while k < max_iter:
        w0 = y0 / ((x0 - x1) * (x0 - x2))
        w1 = y1 / ((x1 - x0) * (x1 - x2))
        w2 = y2 / ((x2 - x0) * (x2 - x1))
        if w0 + w1 + w2 <= 0:
            raise RuntimeError("no minimum")
        x = (w0 * (x1 + x2) + w1 * (x0 + x2) + w2 * (x0 + x1)) / (2 * (w0 + w1 + w2))
        if abs(x - x2) < tol or x == x1:
            return x
        x0, x1, x2, y0, y1, y2 = x1, x2, x, y1, y2, f(x)
        k += 1
    raise RuntimeError("did not converge")
