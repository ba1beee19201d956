"""Sets freightfront up in this folder, and runs it. On Windows, type `py` for `python3`.

  python3 start.py serve                    any command of freightfront; --help lists them
  python3 start.py test                     the tests; what follows goes to pytest
  python3 start.py install [EXTRA ...]      only sets up; the extras are sea, cluster and postgresql
  python3 start.py uv ...                   uv, which does the work

uv goes into .uv and the packages into .venv. The Python that runs this is left as it is.
"""

# Old Pythons must be able to run this file, so that uv can find them a newer one.
from __future__ import annotations

import os
import platform
import shlex
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
UV_HOME = ROOT / ".uv"
IS_WINDOWS = sys.platform == "win32"
SCRIPTS = "Scripts" if IS_WINDOWS else "bin"
COMMANDS = str(ROOT / os.environ.get("UV_PROJECT_ENVIRONMENT", ".venv") / SCRIPTS)


def main(arguments: list[str]) -> int:
    if not arguments:
        print(__doc__)
        return 0
    command, *rest = arguments
    uv, project = find_uv() or fetch_uv(), ["--project", str(ROOT), "--python", python_request()]
    if command == "uv":
        return hand_over([uv, *rest])
    # Once all is set up, uv's news would only stand between the user and the answer.
    run = [uv, "run", *project, *(["--quiet"] if shutil.which("freightfront", path=COMMANDS) else [])]
    if command == "test":
        return hand_over([*run, "--directory", str(ROOT), "pytest", *rest])
    if command == "install":
        status = subprocess.call([uv, "sync", *project, "--no-dev", "--inexact", *(f"--extra={one}" for one in rest)])
        if status == 0:
            print(
                f"To use `freightfront` and its `python` in any folder, type this in each new terminal:\n{path_line()}"
            )
        return status
    return hand_over([*run, "--no-dev", "freightfront", *arguments])


def python_request() -> str:
    """This Python, if every package has a wheel for it. Otherwise uv finds or fetches one that will do."""
    if sysconfig.get_platform() == "win-arm64":  # pymoo has no wheel for it, but such a computer also runs x64.
        return "cpython-3.13-windows-x86_64-none"
    too_new = 14 if (sys.platform, platform.machine()) == ("darwin", "x86_64") else 15
    return sys.executable if (3, 11) <= sys.version_info < (3, too_new) else f">=3.11,<3.{too_new}"


def path_line() -> str:
    if IS_WINDOWS:  # By default PowerShell refuses to run Activate.ps1.
        return "$env:Path = '" + COMMANDS.replace("'", "''") + ";' + $env:Path"
    return f'export PATH={shlex.quote(COMMANDS)}:"$PATH"'


def find_uv() -> str | None:
    places = (UV_HOME / folder / ("uv.exe" if IS_WINDOWS else "uv") for folder in ("bin", "Scripts"))
    return next((str(place) for place in places if place.is_file()), None)


def fetch_uv() -> str:
    print("Setting up. This needs the network, and is done only once.", file=sys.stderr)
    with tempfile.TemporaryDirectory() as scratch:
        pip = own_pip() or pip_of_a_venv(Path(scratch)) or debians_pip(Path(scratch))
        if not pip:
            sys.exit(
                "error: this Python has neither pip nor venv. Install one of them, and run this command again. "
                "On Debian and Ubuntu: sudo apt update && sudo apt install python3-venv"
            )
        # A Python that the system manages (PEP 668) lets pip install into a folder that is not its own.
        into = ["--target", str(UV_HOME), "--upgrade", "--no-user", "--only-binary", ":all:"]
        done = subprocess.run([*pip, "install", "--quiet", *into, "uv"], capture_output=True, errors="replace")
    return find_uv() or sys.exit(f"{done.stderr}error: uv could not be installed into {UV_HOME}; pip says why above.")


def own_pip() -> list[str] | None:
    pip = [sys.executable, "-m", "pip"]
    return pip if succeeds([*pip, "--version"]) else None


def pip_of_a_venv(scratch: Path) -> list[str] | None:
    made = succeeds([sys.executable, "-m", "venv", str(scratch / "venv")])
    return [str(scratch / "venv" / SCRIPTS / "python"), "-m", "pip"] if made else None


def debians_pip(scratch: Path) -> list[str] | None:
    """Debian and Ubuntu come with neither. Downloading and unpacking their package needs no administrator."""
    if shutil.which("apt-get") and succeeds(["apt-get", "download", "python3-pip-whl"], scratch):
        for package in scratch.glob("*.deb"):
            succeeds(["dpkg-deb", "--extract", str(package), str(scratch / "unpacked")])
    wheel = next(scratch.glob("unpacked/**/pip-*.whl"), None)
    return [sys.executable, str(wheel / "pip")] if wheel else None


def succeeds(command: list[str], folder: Path | None = None) -> bool:
    return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


def hand_over(command: list[str]) -> int:
    if not IS_WINDOWS:
        os.execv(command[0], command)
    # There, exec would give the prompt back at once. The command hears Ctrl-C itself, and is waited for.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
