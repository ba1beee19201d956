"""`init`."""

from pathlib import Path

from ..studies import PathLike


def init(path: PathLike, *, example: str | None = None) -> Path:
    """Writes a study that runs as it is: a workbook if `path` ends in .xlsx, else a CSV folder. Never overwrites."""
    from ..inputs.starter.examples import write_example

    write_example(Path(path), example)
    return Path(path)
