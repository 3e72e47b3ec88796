"""The method PLUGIN_NAME. docs/plugins.md lists all that `problem` offers."""
# levels: 0

from typing import Any

import numpy as np


def eigenvalues(problem: Any, n: int, level: int) -> Any:
    """All n, ascending. This samples f/g, which has an error of O(1/n).

    There are also problem.column(n), and problem.eigenvalues(n) from the reference. Work that is done once goes in
    problem.keep("name", function), and counts as set-up. Print only to sys.stderr."""
    theta = np.pi * np.arange(1, n + 1) / (n + 1)
    return np.sort(problem.f(theta) / problem.g(theta))
