"""What Windows does otherwise, simulated."""

import asyncio
import errno
import io
import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest
import uvicorn

from desks import until
from freightfront.desk import app, children
from freightfront.desk.runs import Runner
from freightfront.desk.shelf import Shelf
from freightfront.planning.parallel import processes
from studies import STARTER

WINDOWS = SimpleNamespace(platform="win32")

AS_ON_WINDOWS = """
import errno, io, sys, types

class WindowsFile(io.FileIO):
    def write(self, content):
        try:
            return super().write(content)
        except BrokenPipeError:
            raise OSError(errno.EINVAL, "Invalid argument") from None

io.FileIO, usual = WindowsFile, io.FileIO
from freightfront.cli import main, streams
io.FileIO = usual

class Windows(types.ModuleType):
    platform = "win32"
    def __getattr__(self, name): return getattr(sys, name)
    def __setattr__(self, name, value): setattr(sys, name, value)

sys.stdout = io.TextIOWrapper(io.BufferedWriter(WindowsFile(1, "w", closefd=False)))
streams.sys = Windows("sys")
main.main()
"""


@pytest.mark.parametrize(
    "arguments", [["route", STARTER], ["check", STARTER, "--json"], ["--help"], ["serve", "--port", 0, "--no-browser"]]
)
def test_a_command_ends_quietly_when_its_reader_has_gone(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-c", AS_ON_WINDOWS, *map(str, arguments)]
    ended = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True, timeout=120)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (1, "")


def test_a_piped_result_is_whole():
    plain, disguised = (
        subprocess.check_output([sys.executable, *start, "route", STARTER])
        for start in (["-m", "freightfront"], ["-c", AS_ON_WINDOWS])
    )
    assert disguised == plain != b""


def test_a_job_whose_child_has_gone_says_so():
    class ClosedPipe(io.RawIOBase):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    def start(*_):
        child = subprocess.Popen([sys.executable, "-c", ""], stdout=subprocess.PIPE)
        child.stdin = ClosedPipe()
        return child

    runner = Runner(SimpleNamespace(start=start))
    runner.start("book", Shelf(STARTER, {}).require(), {})
    assert "ended from outside" in until(lambda: runner.runs["book"].messages)[0]


def test_a_child_leaves_with_the_desk_and_never_waits_on_standard_input():
    """A read would take the byte that is sent first, or end the child when the pipe is closed."""
    script = """
import os, sys, time, types, psutil
from freightfront.desk import children
from freightfront.planning.parallel import processes
children.sys = processes.sys = types.SimpleNamespace(platform="win32")
psutil.BELOW_NORMAL_PRIORITY_CLASS = 19
children.become_child()
time.sleep(0.3)
print(os.read(0, 1).decode(), psutil.Process().nice(), flush=True)
time.sleep(120)
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], **pipes) as desk:
        env = os.environ | {children._DESK: str(desk.pid)}
        child = subprocess.Popen([sys.executable, "-c", script], env=env, **pipes)
        child.stdin.write("x")
        child.stdin.close()
        assert (child.stdout.readline(), child.poll()) == ("x 19\n", None)
    with child:
        assert child.wait(60) == 1


def test_a_child_gets_a_process_group_of_its_own(monkeypatch):
    given = {}
    monkeypatch.setattr(processes, "sys", WINDOWS)
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda command, **keywords: given.update(keywords))
    children.Children().start("warming")
    assert (given["creationflags"], "start_new_session" in given) == (0x200, False)


def test_the_server_runs_on_a_selector_loop_whatever_uvicorn_would_choose(monkeypatch):
    loops = []

    async def serve(self, sockets):
        loops.append(asyncio.get_running_loop())

    monkeypatch.setattr(uvicorn.Server, "serve", serve)
    monkeypatch.setattr(uvicorn.Config, "get_loop_factory", lambda self: pytest.fail("uvicorn chose the loop"))
    monkeypatch.setattr(app, "warm", lambda *_: None)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        app.run_app(listener, "token", None, {}, children.Children())
    assert [type(loop) for loop in loops] == [asyncio.SelectorEventLoop]
