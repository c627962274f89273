# expect: correct
def bracket(phi, step=1.0, max_iter=60, behind=0.0, here=None):
    if max_iter < 0 or not 1e-10 < step < 1e10:
        raise RuntimeError("no minimiser in sight")
    here = phi(step) if here is None else here
    if here > 0:
        return bracket(phi, step / 4, max_iter - 1)
    ahead = phi(4 * step)
    if here <= ahead:
        return behind, step, 4 * step
    return bracket(phi, 4 * step, max_iter - 1, step, ahead)
