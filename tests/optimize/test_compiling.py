"""Neither the state of Numba's cache nor Ctrl-C derails a compile."""

import ctypes
import signal
import sys
from importlib import import_module
from pathlib import Path

import pytest
from numba import config
from numba.core import caching, event

from freightfront.optimize.search.compiling import Compiled, announcing


def doubled(number):
    return 2 * number


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def comes_from_the_cache():
    function = Compiled(doubled)
    assert function(21) == 42
    return bool(function._dispatcher.stats.cache_hits)


def test_notice_is_given_once_and_only_if_the_cache_does_not_serve():
    for notices in (1, 0):
        given = []
        with announcing(lambda given=given: given.append(True)):
            comes_from_the_cache()
        assert len(given) == notices


MODULES = {
    "far": "STRIDE = 2\nSHIFT = 0",
    "near": "import far\nfrom far import STRIDE\ndef place(at):\n    return STRIDE * at + far.SHIFT",
    "fields": "from collections import namedtuple\nSpan = namedtuple('Span', 'first last')",
    "entry": "from near import place\ndef search(span):\n    return place(span.first)",
}


@pytest.mark.parametrize(
    ("old", "new", "answer"),
    [
        ("STRIDE = 2", "STRIDE = 3", 30),
        ("SHIFT = 0", "SHIFT = 1", 21),
        ("STRIDE * at", "STRIDE + at", 12),
        ("first last", "last first", 20),
    ],
)
def test_an_edit_to_what_a_kernel_takes_in_leaves_no_stale_cache(tmp_path, monkeypatch, old, new, answer):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    for name, source in MODULES.items():
        (tmp_path / f"{name}.py").write_text(source)

    def answer_and_hit():
        try:
            search = Compiled(import_module("entry").search)
            return search(import_module("fields").Span(first=10, last=50)), bool(search._dispatcher.stats.cache_hits)
        finally:
            for name in MODULES:
                sys.modules.pop(name, None)

    assert answer_and_hit() == (20, False)
    [edited] = (name for name in MODULES if old in MODULES[name])
    (tmp_path / f"{edited}.py").write_text(MODULES[edited].replace(old, new))
    assert [answer_and_hit(), answer_and_hit()] == [(answer, False), (answer, True)]


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("kept", [0, 30])
def test_a_damaged_cache_is_rebuilt(cache, files, kept):
    assert not comes_from_the_cache()
    [file] = cache.rglob(files)
    file.write_bytes(file.read_bytes()[:kept])
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]


@pytest.mark.parametrize("damaged", [False, True])
def test_a_cache_that_cannot_be_written_is_done_without(cache, monkeypatch, damaged):
    if damaged:
        comes_from_the_cache()
        Path.write_bytes(next(cache.rglob("*.nbi")), b"")

    def full(*arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", full)
    assert not comes_from_the_cache()


def test_ctrl_c_in_a_callback_from_c_is_heard():
    class Interrupter(event.Listener):
        def on_start(self, _):
            ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))()

        def on_end(self, _):
            pass

    function, before = Compiled(doubled), signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), event.install_listener("numba:compile", Interrupter()):
            function(21)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert function(21) == 42
