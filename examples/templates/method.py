"""A method for qats-lab, to be named by its path under `methods:`. See docs/plugins.md.

This one takes the likeliest state at each position, with a bonus for staying in the state before.
"""

# Every option, with its default.
defaults = {"bonus": 2}


def prepare(problem, options):
    """Its time is `prepare_seconds`. Without this function, decode is given the problem itself.

    The problem also has y, m, initial, transition, and the emission's parameters, such as means and sds.
    They are NumPy arrays where NumPy is installed, and lists elsewhere.
    """
    return problem.log_densities()  # n rows and m columns


def decode(densities, options):
    """Its time is `seconds`. It returns a state from 0 to m - 1 for each position, or {"change_points": [...]}."""
    path = []
    for row in densities:
        scores = list(row)
        if path:
            scores[path[-1]] += options["bonus"]
        path.append(scores.index(max(scores)))
    return path
