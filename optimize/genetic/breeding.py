"""Crossover and mutation of journeys. Loops are cut out and departures mended, so almost every child is a route."""

from collections.abc import Iterator, Sequence
from random import Random

from ...model.route import Route
from ...model.shipment import Shipment
from ...model.time.timing import Clock
from .boarding import ANY, EARLIEST, Boarder, Gene, Journey
from .ways import START, Ways

_DETOUR_TRIES = 6
_LONGEST_DETOUR = 8


class Breeder:
    def __init__(self, shipment: Shipment, confidence: float, seed: int) -> None:
        self._shipment, self._random = shipment, Random(seed)
        self.boarder = Boarder(shipment, confidence, self._random)
        self.ways = Ways(shipment, confidence, self.boarder.terms, self._random)

    def founders(self, count: int) -> Iterator[Journey]:
        return (self._mended(self._wished(way, EARLIEST)) for way in self.ways.first_ways(count))

    def adopted(self, route: Route) -> Journey:
        places = Clock(self._shipment).places_of(route.rides)
        return Journey(tuple(map(Gene, route.links.tolist(), places.tolist())), 0.0)

    def crossed(self, first: Journey, second: Journey) -> tuple[Journey, Journey]:
        """They swap tails at a node that both pass."""
        tail, ours, theirs = self.ways.tail, first.genes, second.genes
        place = {tail[link]: at for at, (link, _) in enumerate(theirs)}
        shared = [(at, place[tail[link]]) for at, (link, _) in enumerate(ours) if at and tail[link] in place]
        if not shared or ours == theirs:
            return first, second
        one, other = self._random.choice(shared)
        return self._mended(ours[:one] + theirs[other:]), self._mended(theirs[:other] + ours[one:])

    def mutated(self, journey: Journey) -> Journey:
        random, genes = self._random, journey.genes
        timed = [at for at, (link, _) in enumerate(genes) if link in self.boarder.departures]
        if timed and random.random() < 0.4:
            return self.boarder.journey(self._retimed(genes, random.choice(timed)))
        return self._mended(self._with_detour(genes) if random.random() < 0.6 else self._rerouted(genes))

    def _retimed(self, genes: Sequence[Gene], at: int) -> list[Gene]:
        """One leg takes another departure. Those after it keep theirs if they can, or take the first, or any."""
        then = self._random.choice([None, EARLIEST, ANY])
        later = [Gene(link, wish if then is None else then) for link, wish in genes[at + 1 :]]
        return [*genes[:at], Gene(genes[at].link, ANY), *later]

    def _with_detour(self, genes: Sequence[Gene]) -> list[Gene]:
        """A few random links that come back to the chain. This is what finds the long ways that dodge storage."""
        head = self.ways.head
        for _ in range(_DETOUR_TRIES):
            at, came_by, passed, ahead = self._cut(genes)
            for _ in range(_DETOUR_TRIES):
                walk = self.ways.wander(came_by, _LONGEST_DETOUR, passed, ahead)
                if walk and walk != [genes[at].link] and head[walk[-1]] in ahead:
                    return [*genes[:at], *self._wished(walk), *genes[ahead[head[walk[-1]]] :]]
        return self._rerouted(genes)

    def _rerouted(self, genes: Sequence[Gene]) -> list[Gene]:
        """Up to three random links, and then a good way back to the chain or to the destination."""
        ways, (at, came_by, passed, ahead) = self.ways, self._cut(genes)
        walk = ways.wander(came_by, self._random.randrange(4), passed, [ways.destination])
        if not walk or ways.head[walk[-1]] != ways.destination:
            not_before = self._random.randint(at + 1, len(genes))
            walk += ways.home(walk[-1] if walk else came_by, {node for node in ahead if ahead[node] >= not_before})
        return [*genes[:at], *self._wished(walk), *genes[ahead[ways.head[walk[-1]]] :]]

    def _cut(self, genes: Sequence[Gene]) -> tuple[int, int, set[int], dict[int, int]]:
        """A random place in the chain, the link before it, the nodes passed, and where it goes on from each ahead."""
        at, nodes = self._random.randrange(len(genes)), [self.ways.head[link] for link, _ in genes]
        ahead = dict(zip(nodes[at:], range(at + 1, len(genes) + 1), strict=True))
        return at, genes[at - 1].link if at else START, {self._shipment.origin, *nodes[:at]}, ahead

    def _wished(self, links: Sequence[int], wish: int | None = None) -> list[Gene]:
        wish = self._random.choice([EARLIEST, EARLIEST, ANY]) if wish is None else wish
        return [Gene(link, wish) for link in links]

    def _mended(self, walk: Sequence[Gene]) -> Journey:
        """Each node is left by the link that leaves it last."""
        ways = self.ways
        last, node, genes = {ways.tail[gene.link]: gene for gene in walk}, self._shipment.origin, []
        while node != ways.destination:
            genes.append(last[node])
            node = ways.head[genes[-1].link]
        return self.boarder.journey(genes)
