"""A cover as a mixed-integer program, for HiGHS."""

from typing import Any

import numpy as np

from gencech._lazy import scipy
from gencech._planning.cover import Cover, Network

_MOST_ENTRIES, _MOST_ARCS = 400_000, 30_000


def as_program(cover: Cover) -> dict[str, Any] | None:
    """Return the arrays for `milp_script`, or None if it would be too large to be of use.

    The variables are the columns, then whether each row is met, and then those of the network.
    Rows or links that make it too large are left out, which still gives a true bound.
    """
    sparse, sizes = scipy.sparse, np.diff(cover.matrix.indptr)
    rows = np.argsort(sizes, kind="stable")  # The short ones ask most.
    rows = rows[sizes[rows].cumsum() <= _MOST_ENTRIES]
    if not cover.meets_all and len(rows) < len(sizes):
        return None
    needs, columns = cover.needs[rows], len(cover.costs)
    flags = 0 if cover.meets_all else len(rows)
    weights = np.concatenate([np.zeros(columns), cover.weights[rows][:flags]])
    costs = np.concatenate([cover.costs / cover.unit, np.zeros(flags)])
    met = sparse.diags_array(-needs * 1.0).tocsc()[:, :flags]
    # Each is some rows of the constraints, with their lower and upper bound.
    parts = [(sparse.hstack([cover.matrix[rows], met]), needs if cover.meets_all else 0, np.inf)]
    sites = sparse.csr_array((np.ones(columns), (cover.sites, np.arange(columns))))
    parts.append((sites[np.flatnonzero(np.diff(sites.indptr) > 1)], 0, 1))
    unit = float(weights.max()) / 1000 or 1.0
    if cover.budget is not None:
        parts.append((sparse.csr_array(costs[None]), 0, cover.budget / cover.unit + 1e-6))
    elif cover.target is not None:
        parts.append((sparse.csr_array(weights[None] / unit), cover.target / unit, np.inf))
    whole = np.concatenate([np.ones(columns), needs[:flags] > 1])
    upper = np.ones(len(whole))
    if (network := cover.network) is not None and network.links.nnz <= _MOST_ARCS:
        count = len(network.fixed)
        parts += _flow(network, len(whole), most := _most_nodes(cover))
        whole = np.concatenate([whole, np.ones(2 * count), np.zeros(network.links.nnz)])
        upper = np.concatenate([upper, np.ones(2 * count), np.full(network.links.nnz, most)])
    matrix = sparse.vstack(
        [
            sparse.hstack([a, sparse.csr_array((a.shape[0], len(whole) - a.shape[1]))])
            for a, _, _ in parts
        ],
        "csr",
    )
    low, high = (
        np.concatenate([np.broadcast_to(x[i], x[0].shape[0]) for x in parts]) for i in (1, 2)
    )
    objective = costs if cover.budget is None else -weights / unit
    return {
        "objective": np.pad(objective, (0, len(whole) - len(objective))),
        "scale": cover.unit if cover.budget is None else -unit,
        "data": matrix.data,
        "indices": matrix.indices,
        "indptr": matrix.indptr,
        "low": low,
        "high": high,
        "whole": whole,
        "upper": upper,
    }


def _most_nodes(cover: Cover) -> int:
    assert cover.network is not None
    fixed = cover.network.fixed
    affordable = np.count_nonzero(
        np.sort(cover.costs).cumsum() <= (cover.budget or np.inf) * (1 + 1e-9)
    )
    return int(min(len(fixed), fixed.sum() + affordable))


def _flow(network: Network, first: int, most: int) -> list[tuple[Any, Any, Any]]:
    """Each node in use takes one unit of a flow, which comes from one root in each zone.

    The variables from `first` on say whether each node is in use, whether it is a root, and how
    much flows along each link.
    """
    sparse, count, columns = scipy.sparse, len(network.fixed), len(network.nodes)

    def picking(rows: Any, height: int, width: int) -> Any:
        return sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (height, width))

    tails, heads = network.links.nonzero()
    inflow, outflow = (picking(ends, count, len(ends)) for ends in (heads, tails))
    at, same = picking(network.nodes, count, first), sparse.eye_array(count)
    no_columns, no_nodes = 0 * at, 0 * same
    zones = picking(network.zones, network.zones.max() + 1, count)
    may_root = ~np.isin(network.zones, network.zones[network.fixed])
    may_root[
        np.flatnonzero(network.fixed)[np.unique(network.zones[network.fixed], return_index=True)[1]]
    ] = True
    return [
        (sparse.hstack([-at, same]), -np.inf, network.fixed * 1.0),
        (sparse.hstack([no_columns, same]), network.fixed * 1.0, 1),
        (sparse.hstack([-sparse.eye_array(columns, first), at.T.tocsr()[:columns]]), 0, np.inf),
        (sparse.hstack([no_columns, -same, same]), -np.inf, 0),
        (sparse.hstack([no_columns, no_nodes, same]), 0, may_root * 1.0),
        (sparse.hstack([zones @ no_columns, 0 * zones, zones]), 0, 1),
        (sparse.hstack([no_columns, -same, most * same, inflow - outflow]), 0, np.inf),
        (sparse.hstack([no_columns, -most * same, no_nodes, inflow]), -np.inf, 0),
    ]
