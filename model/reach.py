"""Which nodes the links lead to, whatever their modes and capacities."""

import numpy as np

from .arrays import Ints, Mask


class Reach:
    def __init__(self, nodes: int, tail: Ints, head: Ints) -> None:
        self._start = np.concatenate([[0], np.cumsum(np.bincount(tail, minlength=nodes))]).tolist()
        self._head = head[np.argsort(tail, kind="stable")].tolist()

    @classmethod
    def either_way(cls, nodes: int, tail: Ints, head: Ints) -> "Reach":
        return cls(nodes, np.concatenate([tail, head]), np.concatenate([head, tail]))

    def of(self, node: int) -> Mask:
        seen = bytearray(len(self._start) - 1)
        seen[node] = 1
        waiting = [node]
        while waiting:
            node = waiting.pop()
            for onward in self._head[self._start[node] : self._start[node + 1]]:
                if not seen[onward]:
                    seen[onward] = 1
                    waiting.append(onward)
        return np.frombuffer(seen, np.bool_)
