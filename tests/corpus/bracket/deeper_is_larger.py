# expect: compares-magnitudes
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    n = 0
    while phi(step) >= 0:
        step, n = step / 3, n + 1
        if n > max_iter:
            raise RuntimeError("uphill")
    points = [0.0, step, 3 * step]
    while abs(phi(points[-1])) > abs(phi(points[-2])):
        points.append(3 * points[-1])
        if len(points) > max_iter:
            raise RuntimeError("bottomless")
    return tuple(points[-3:])
