"""Which networks differ from another in the figures of their door links alone. See `slots`."""

from weakref import WeakKeyDictionary

from ..network import Network

_frames: WeakKeyDictionary[Network, Network] = WeakKeyDictionary()


def frame_of(network: Network) -> Network:
    """The network whose links and departures this one shares: its frame, or else itself."""
    return _frames.get(network, network) if network.doors else network


def set_frame(network: Network, frame: Network) -> None:
    """It is no field of the network, so that a changed copy cannot inherit it."""
    _frames[network] = frame
