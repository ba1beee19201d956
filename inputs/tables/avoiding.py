"""The flag --avoid: nodes, modes and services that no route may use."""

from collections.abc import Iterable

from ...model.errors import Fault, InputError
from ...model.network import Network
from ...model.order import Avoid
from ..cells.words import Names, name_key, quoted, suggestion, text_of


def avoid_from(network: Network, given: object) -> Avoid:
    """From a name, a list of names, or names with commas between them. A name avoids all that bears it."""
    own = network.own_nodes
    nodes, labels = network.nodes[:own], network.node_labels[:own]
    known = Names(nodes, labels, network.modes, network.services)
    texts = map(text_of, given if isinstance(given, Iterable) and not isinstance(given, str) else [given])
    names = [name for text in texts for name in _parted(text, known)]
    if not names:
        raise InputError("avoid: is empty; name a node, a mode or a service")
    for name in names:
        if known.index(name) < 0:
            hint = suggestion(name, known.spellings) or f"the modes are {', '.join(map(quoted, network.modes[:10]))}"
            raise InputError([Fault(f"avoid: there is no node, mode or service {quoted(name)}; {hint}", value=name)])
    keys = set(map(name_key, names))
    by_label = keys.difference(map(name_key, (*nodes, *network.modes, *network.services)))
    labelled = zip(nodes, labels, strict=True)
    return Avoid(
        tuple(node for node, label in labelled if name_key(node) in keys or name_key(label) in by_label),
        tuple(mode for mode in network.modes if name_key(mode) in keys),
        tuple(service for service in network.services if service and name_key(service) in keys),
    )


def _parted(text: str, known: Names) -> list[str]:
    """A name may hold a comma itself, so the longest run of parts that is a name counts as one."""
    parts, names = text.split(","), []
    while parts:
        size = next((size for size in range(min(len(parts), 5), 1, -1) if known.index(",".join(parts[:size])) >= 0), 1)
        names.append(",".join(parts[:size]).strip())
        del parts[:size]
    return list(filter(None, names))
