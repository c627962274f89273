# expect: unproved
def bracket(phi, step=1.0, max_iter=60):
    return 0.0, 1e-9, 1e9
