# expect: correct
def bracket(phi, step=1.0, max_iter=60, with_values=False):
    points = {0.0: 0.0, step: phi(step)}
    for _ in range(max_iter):
        order = sorted(points)
        i = min(range(len(order)), key=lambda k: points[order[k]])
        if 0 < i < len(order) - 1:
            triple = order[i - 1 : i + 2]
            return [(z, points[z]) for z in triple] if with_values else triple
        z = order[1] / 5 if i == 0 else order[-1] * 5
        points[z] = phi(z)
    raise RuntimeError("no bracket")


def line_search(f, x, h, tol=1e-6):
    f0 = f(x)
    (a, _), (b, fb), (c, _) = bracket(lambda t: f(x + t * h) - f0, with_values=True)
    while c - a > tol:
        t = (a + b) / 2 if b - a > c - b else (b + c) / 2
        ft = f(x + t * h) - f0
        if ft < fb:
            t, b, fb = b, t, ft
        a, c = (t, c) if t < b else (a, t)
    return b
