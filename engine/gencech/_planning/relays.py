"""Keep a choice of columns in one piece, and rid it of what it can spare."""

import numpy as np

from gencech._base import Bools, Floats, Ints, Progress
from gencech._coverage import cut_vertices
from gencech._lazy import scipy
from gencech._planning.cover import Cover, Network


def in_use(network: Network, chosen: Bools) -> Bools:
    return network.fixed | (np.bincount(network.nodes[chosen], minlength=len(network.fixed)) > 0)


def is_connected(network: Network | None, chosen: Bools) -> bool:
    if network is None:
        return True
    nodes = np.flatnonzero(in_use(network, chosen))
    return len(set(_groups(network, nodes))) == len(set(network.zones[nodes]))


def connected(cover: Cover, chosen: Bools, progress: Progress) -> Bools:
    """Add the cheapest chains of relays, one group at a time. A budget is then made to fit."""
    network, chosen = cover.network, chosen.copy()
    assert network is not None
    relays = _cheapest_columns(cover)
    for zone in np.unique(network.zones[in_use(network, chosen)]).tolist():
        while True:
            progress(0.0)
            nodes = np.flatnonzero(in_use(network, chosen) & (network.zones == zone))
            groups = _groups(network, nodes)
            is_main = groups == np.bincount(groups, 1 + 1e9 * network.fixed[nodes]).argmax()
            if is_main.all():
                break
            far, before = _paths(cover, chosen, relays, nodes[is_main])
            if np.isinf(far[end := nodes[~is_main][far[nodes[~is_main]].argmin()]]):
                chosen[np.isin(network.nodes, nodes[~is_main])] = False
                break
            _lay(network, chosen, relays, before, end)
    if cover.budget is None:
        return pruned(cover, chosen, progress)
    while cover.cost(chosen) > cover.budget:
        progress(0.0)
        losses = cover.by_column.T @ (
            cover.weights * (cover.matrix @ chosen.astype("i4") == cover.needs)
        )
        # If no sensor can go without a split, the budget does not reach to join them anyway.
        free = _removable(network, chosen) & (cover.costs > 0)
        options = np.flatnonzero(free if free.any() else chosen)
        chosen[options[(losses[options] / np.maximum(cover.costs[options], 1e-200)).argmin()]] = (
            False
        )
    return _grown(cover, pruned(cover, chosen, progress), relays, progress)


def pruned(cover: Cover, chosen: Bools, progress: Progress) -> Bools:
    """Drop, dearest first, each column that no met row and no link depends on."""
    chosen, starts, entries = chosen.copy(), cover.by_column.indptr, cover.by_column.indices
    spare, columns = cover.matrix @ chosen.astype(np.int32) - cover.needs, np.flatnonzero(chosen)
    while True:
        count = chosen.sum()
        for column in columns[
            np.lexsort((np.diff(starts)[columns], -cover.costs[columns]))
        ].tolist():
            progress(0.0)
            rows = entries[starts[column] : starts[column + 1]]
            is_spare = chosen[column] and spare[rows].all()
            if is_spare and (cover.network is None or _removable(cover.network, chosen)[column]):
                chosen[column] = False
                spare[rows] -= 1
        if cover.network is None or chosen.sum() == count:
            return chosen


def _grown(cover: Cover, chosen: Bools, relays: Ints, progress: Progress) -> Bools:
    """Spend the rest of the budget on the columns that gain most, with the relays to them."""
    network = cover.network
    assert network is not None and cover.budget is not None
    while is_connected(network, chosen):
        progress(0.0)
        used, costs = in_use(network, chosen), cover.costs
        far, before = _paths(cover, chosen, relays, np.flatnonzero(used))
        if used.any():
            costs = costs + np.append(far, 0)[np.maximum(before, -1)][network.nodes]
            costs[np.isinf(far[network.nodes])] = np.inf
        gains = cover.by_column.T @ (cover.weights / cover.needs * ~cover.met(chosen))
        fits = costs <= cover.budget - cover.cost(chosen) + 1e-6 * cover.step
        merits = gains / np.maximum(costs, 1e-9 * cover.step) * fits
        merits[np.isin(cover.sites, cover.sites[chosen])] = 0
        if not merits.max(initial=0) > 0:
            break
        chosen[column := merits.argmax()] = True
        _lay(network, chosen, relays, before, network.nodes[column])
    return pruned(cover, chosen, progress)


def _groups(network: Network, nodes: Ints) -> Ints:
    return scipy.sparse.csgraph.connected_components(network.links[nodes][:, nodes], False)[1]


def _removable(network: Network, chosen: Bools) -> Bools:
    nodes = np.flatnonzero(in_use(network, chosen))
    pairs = np.column_stack(scipy.sparse.triu(network.links[nodes][:, nodes], 1).nonzero())
    holds_up = np.zeros(len(network.fixed), bool)
    holds_up[nodes] = cut_vertices(pairs, len(nodes))
    holds_up &= ~network.fixed & (np.bincount(network.nodes[chosen], minlength=len(holds_up)) == 1)
    return chosen & ~holds_up[network.nodes]


def _cheapest_columns(cover: Cover) -> Ints:
    assert cover.network is not None
    order = np.lexsort((-np.diff(cover.by_column.indptr), cover.costs))[::-1]
    relays = np.full(len(cover.network.fixed), -1)
    relays[cover.network.nodes[order]] = order
    return relays


def _paths(cover: Cover, chosen: Bools, relays: Ints, sources: Ints) -> tuple[Floats, Ints]:
    """Return what it costs to reach each node with a relay at every stop, and the stop before."""
    assert cover.network is not None
    if not len(sources):
        return np.full(len(relays), np.inf), np.full(len(relays), -1)
    links = cover.network.links
    tolls = np.where(in_use(cover.network, chosen), 0, cover.costs[relays]) + 1e-10 * cover.step
    graph = scipy.sparse.csr_array((tolls[links.indices], links.indices, links.indptr), links.shape)
    return scipy.sparse.csgraph.dijkstra(graph, True, sources, True, min_only=True)[:2]


def _lay(network: Network, chosen: Bools, relays: Ints, before: Ints, end: int) -> None:
    used = in_use(network, chosen)
    while (end := before[end]) >= 0:
        if not used[end]:
            chosen[relays[end]] = True
