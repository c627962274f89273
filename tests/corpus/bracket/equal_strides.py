# expect: too-many-evaluations
# loses: bracket_evaluations
def bracket(phi, step=1.0, max_iter=60):
    for _ in range(max_iter):
        previous = phi(step)
        if previous < 0:
            break
        step /= 2
    else:
        raise RuntimeError("never falls")
    for k in range(2, max_iter + 2):
        value = phi(k * step)
        if value >= previous:
            return (k - 2) * step, (k - 1) * step, k * step
        previous = value
    raise RuntimeError("falls for ever")
