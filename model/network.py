"""Nodes, links and transfers, held as columns so that a large network needs no object per link."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Ints
from .fuzzy import expected

EVERYWHERE = -1
"""In `Transfers.node`: the row holds at every node."""

NOT_OFFERED = -1
"""From `Network.transfer_at`: the cargo cannot change between these modes here."""

FREE_STAY = 0
"""From `Network.transfer_at`: the cargo stays on its mode, at no cost and with no limit."""


@dataclass(frozen=True, eq=False)
class Links:
    """Directed links, with their mode's defaults filled in. Nodes, modes and services are indices into the network."""

    tail: Ints
    head: Ints
    mode: Ints
    service: Ints
    distance_km: Floats
    cost_per_teu: Floats
    hours: Floats
    capacity_teu: Floats
    """Shape (n, 3); infinite where there is no limit."""
    emission_kg_per_teu_km: Floats
    """Shape (n, 3)."""

    def __len__(self) -> int:
        return len(self.tail)

    @cached_property
    def expected_kg_per_teu(self) -> Floats:
        return expected(self.emission_kg_per_teu_km) * self.distance_km


@dataclass(frozen=True, eq=False)
class Transfers:
    """One row per (node or EVERYWHERE, from_mode, to_mode). A node's row already holds the general row's values."""

    node: Ints
    from_mode: Ints
    to_mode: Ints
    cost_per_teu: Floats
    fixed_hours: Floats
    minutes_per_teu: Floats
    capacity_teu: Floats
    """Shape (n, 3); infinite where there is no limit."""
    emission_kg_per_teu: Floats
    """Shape (n, 3)."""

    def __len__(self) -> int:
        return len(self.node)

    @cached_property
    def expected_kg_per_teu(self) -> Floats:
        return expected(self.emission_kg_per_teu)

    def hours(self, teu: float) -> Floats:
        return self.fixed_hours + teu * self.minutes_per_teu / 60


@dataclass(frozen=True, eq=False)
class Network:
    nodes: tuple[str, ...]
    node_labels: tuple[str, ...]
    """What reports call each node: its `name`, or the node itself."""
    lat_lon: Floats
    """Shape (nodes, 2); NaN where not given."""
    modes: tuple[str, ...]
    services: tuple[str, ...]
    """An empty string stands for no service name."""
    links: Links
    given_transfers: Transfers

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {node: index for index, node in enumerate(self.nodes)}

    def label(self, node: str) -> str:
        return self.node_labels[self.node_index[node]]

    @cached_property
    def transfers(self) -> Transfers:
        """The given transfers behind a first row, FREE_STAY. `transfer_at` points into these."""
        given = self.given_transfers
        return Transfers(
            node=np.insert(given.node, 0, EVERYWHERE),
            from_mode=np.insert(given.from_mode, 0, -1),
            to_mode=np.insert(given.to_mode, 0, -1),
            cost_per_teu=np.insert(given.cost_per_teu, 0, 0),
            fixed_hours=np.insert(given.fixed_hours, 0, 0),
            minutes_per_teu=np.insert(given.minutes_per_teu, 0, 0),
            capacity_teu=np.insert(given.capacity_teu, 0, np.inf, axis=0),
            emission_kg_per_teu=np.insert(given.emission_kg_per_teu, 0, 0, axis=0),
        )

    def transfer_at(self, node: Ints, arriving: Ints, leaving: Ints) -> Ints:
        """For each change of mode at a node: its row in `transfers`, or NOT_OFFERED."""
        found = np.where(arriving == leaving, FREE_STAY, NOT_OFFERED).astype(np.int32)
        keys, rows = self._transfer_keys
        if len(keys):
            for place in (np.full_like(node, EVERYWHERE), node):
                wanted = self._transfer_key(place, arriving, leaving)
                at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
                found = np.where(keys[at] == wanted, rows[at], found)
        return found

    def _transfer_key(self, node: Ints, arriving: Ints, leaving: Ints) -> NDArray[np.int64]:
        return np.asarray(((node.astype(np.int64) + 1) * len(self.modes) + arriving) * len(self.modes) + leaving)

    @cached_property
    def _transfer_keys(self) -> tuple[NDArray[np.int64], Ints]:
        given = self.given_transfers
        keys = self._transfer_key(given.node, given.from_mode, given.to_mode)
        order = np.argsort(keys)
        return keys[order], (order + 1).astype(np.int32)
