"""A desk as a user starts it: its own process, on a free port, with a temporary folder of its own to be checked."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx


class Desk:
    def __init__(self, process, scratch):
        self.process, self.scratch = process, scratch
        self.url = process.stdout.readline().strip()
        self.base, _, self.token = self.url.partition("/?token=")
        assert self.token, process.stderr.read()
        headers = {"Authorization": f"Bearer {self.token}"}
        self.client = httpx.Client(base_url=self.base, headers=headers, timeout=120, trust_env=False)

    def post(self, path, **body):
        return self.client.post(path, json=body)

    def state(self):
        return self.client.get("/desk/state").json()

    def upload(self, path, name=None):
        return self.client.post("/desk/upload", params={"name": name or path.name}, content=path.read_bytes())

    def run_in(self, job, *states):
        """Waits until the job's run is in one of these states."""
        return until(lambda: (run := self.state()["runs"].get(job)) and run["state"] in states and run)

    def files(self):
        return [path for path in self.scratch.rglob("*") if path.is_file()]

    def stop(self, ending=signal.SIGTERM):
        self.process.send_signal(ending)
        return self.process.wait(60)


def until(find):
    deadline = time.monotonic() + 300  # On a new machine the search is compiled first.
    while not (found := find()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


@contextmanager
def open_desk(*arguments):
    with TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "freightfront", "serve", *map(str, arguments), "--port", "0", "--no-browser"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, cwd=scratch, env=os.environ | {"TMPDIR": scratch}, **pipes) as process:
            try:
                desk = Desk(process, Path(scratch))
                with desk.client:
                    yield desk
            finally:
                process.terminate()
            complaints = process.stderr.read().splitlines()[1:]
        assert complaints == []
        assert list(Path(scratch).iterdir()) == [] or process.returncode == -signal.SIGKILL
