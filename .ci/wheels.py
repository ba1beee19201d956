"""Every platform can be set up from wheels alone: as pip resolves the project, and from uv's universal lock.

Takes uv's path. The lock is made from a copy of pyproject.toml, so that an older lock has no say in it.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = {
    "x86_64-manylinux_2_28": PYTHONS,
    "aarch64-manylinux_2_28": PYTHONS,
    "x86_64-pc-windows-msvc": PYTHONS,
    "aarch64-apple-darwin": PYTHONS,
    "x86_64-apple-darwin": PYTHONS[:-1],  # The last Numba for Intel Macs is older than Python 3.14.
}
WHEELS_ONLY = ("--only-binary", ":all:", "--no-binary", "searoute")
"""searoute, of the extra `sea`, is published as source alone. It is pure Python, so it needs no compiler."""


def check(uv: str, folder: str) -> int:
    shutil.copy(ROOT / "pyproject.toml", folder)
    export = [uv, "export", "--quiet", "--all-extras", "--no-emit-project", "--no-hashes", "-o", "locked.txt"]
    subprocess.run([*export, "--python", sys.executable], cwd=folder, check=True)
    sources = {"resolved": ["pyproject.toml", "--all-extras"], "locked": ["locked.txt"]}
    failures = 0
    for platform, pythons in PLATFORMS.items():
        for python in pythons:
            for name, source in sources.items():
                target = ["--python-platform", platform, "--python-version", python, *WHEELS_ONLY]
                done = subprocess.run(
                    [uv, "pip", "compile", "--python", sys.executable, *source, *target],
                    cwd=folder,
                    capture_output=True,
                    text=True,
                )
                if done.returncode:
                    failures += 1
                    print(f"{platform}, Python {python}, {name}:\n{done.stderr}", file=sys.stderr)
    print(f"Wheels for {sum(map(len, PLATFORMS.values()))} pairs of platform and Python: {failures} failures.")
    return failures


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(bool(check(sys.argv[1], scratch)))
