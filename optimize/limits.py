"""When a solve must stop."""

import time
from dataclasses import dataclass, replace
from math import inf

LABEL_LIMIT = 8_000_000
"""Labels that one search may hold: about 0.7 GB."""


class OutOfTimeError(Exception):
    """The deadline passed before a solve was proven."""


@dataclass(frozen=True)
class Limits:
    deadline: float = inf
    labels: int = LABEL_LIMIT

    @classmethod
    def from_now(cls, seconds: float | None, labels: int = LABEL_LIMIT) -> "Limits":
        return cls(inf if seconds is None else time.monotonic() + seconds, labels)

    def share(self, share: float) -> "Limits":
        """With this share of the time that is left."""
        now = time.monotonic()
        return replace(self, deadline=min(self.deadline, now + share * (self.deadline - now)))

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def expired(self) -> bool:
        return self.seconds_left <= 0

    def check(self) -> None:
        if self.expired:
            raise OutOfTimeError


UNLIMITED = Limits()
