"""Homology, filtrations, persistence and cycles."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech._topology.births import Growth
    from gencech._topology.cycles import short_loops
    from gencech._topology.facets import listed_facets
    from gencech._topology.filtrations import Times
    from gencech._topology.periodic import class_betti, class_levels, rips_betti_on_torus
    from gencech._topology.periodic import rips_classes
    from gencech._topology.gudhi_tree import simplex_tree
    from gencech._topology.homology import essential_simplices, spanning_forest
    from gencech._topology.persistence import Bars, find_bars, quick_rips_bars
    from gencech._topology.rips import rips_betti
    from gencech._topology.tunnel_bars import TunnelBars
else:
    __getattr__ = offer_lazily(__name__)
