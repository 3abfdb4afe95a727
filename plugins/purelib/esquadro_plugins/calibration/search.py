"""Sampling, rank correlation and global search on the unit cube. Nothing here knows of frames."""

from collections.abc import Callable
from typing import Any

import numpy as np

from esquadro.analysis import Floats

# A population whose costs spread less than this sits in one valley, which the simplex descends more quickly.
_SETTLED = 2e-3
_MOST_RESTARTS = 12
_SIMPLEX_SIZE = 0.05


def latin_hypercube(count: int, size: int, random: np.random.Generator) -> Floats:
    """(count, size) points, with one in each of `count` equal strata of every coordinate."""
    strata = random.permuted(np.tile(np.arange(count)[:, None], size), axis=0)
    return np.asarray((strata + random.random((count, size))) / count)


def spearman(inputs: Floats, responses: Floats) -> Floats:
    """(inputs, responses) rank correlations over the rows; zero for a response that varies by rounding alone."""
    from scipy.stats import rankdata

    x, y = (rankdata(columns, axis=0) - (len(columns) + 1) / 2 for columns in (inputs, responses))
    varies = np.ptp(responses, axis=0) > 1e-9 * np.abs(responses.mean(axis=0))
    sizes = np.outer(np.linalg.norm(x, axis=0), np.linalg.norm(y, axis=0))
    return np.asarray(np.divide(x.T @ y, sizes, out=np.zeros_like(sizes), where=varies & (sizes > 0)))


def evolve(
    cost: Callable[[Floats], float],
    first: Floats,
    generations: int,
    random: np.random.Generator,
    told: Callable[[float], None],
) -> tuple[Floats, float]:
    """Differential evolution from the population `first`. Each generation's least cost is `told`."""
    from scipy.optimize import differential_evolution

    def tell(intermediate_result: Any) -> bool:
        told(float(intermediate_result.fun))
        return not np.isfinite(intermediate_result.fun)

    bounds = [(0, 1)] * first.shape[1]
    found = differential_evolution(
        cost, bounds, maxiter=generations, init=first, seed=random, tol=0, atol=_SETTLED, polish=False, callback=tell
    )
    return found.x, float(found.fun)


def polish(cost: Callable[[Floats], float], start: Floats, told: Callable[[float], None]) -> Floats:
    """Nelder-Mead, begun afresh until it gains nothing: a simplex collapses on a kink or a bound."""
    from scipy.optimize import minimize

    best, least = start, cost(start)
    for _ in range(_MOST_RESTARTS):
        inwards = np.diag(np.where(best < 0.5, _SIMPLEX_SIZE, -_SIMPLEX_SIZE))
        options = {"initial_simplex": np.vstack([best, best + inwards]), "xatol": 1e-5, "fatol": 1e-7}
        found = minimize(
            cost,
            best,
            method="Nelder-Mead",
            bounds=[(0, 1)] * len(best),
            options={**options, "adaptive": len(best) > 4},
        )
        gain, best, least = least - found.fun, found.x, float(found.fun)
        told(least)
        if not gain > 1e-6:
            break
    return best
