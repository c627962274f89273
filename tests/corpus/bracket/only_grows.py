# expect: not-a-bracket
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    xs, ys = [0.0, step], [0.0, phi(step)]
    while len(xs) < max_iter:
        xs.append(2 * xs[-1])
        ys.append(phi(xs[-1]))
        if ys[-1] >= ys[-2]:
            return xs[-3], xs[-2], xs[-1]
    raise RuntimeError("phi keeps falling")
