"""The desk that the given command starts serves its page, its files and a quote, and ends cleanly."""

import json
import subprocess
import sys
import urllib.request

with subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, text=True) as desk:
    try:
        assert desk.stdout
        base, _, token = desk.stdout.readline().strip().partition("/?token=")
        assert token, "the desk printed no address"
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def ask(path: str, body: bytes | None = None) -> bytes:
            return bytes(direct.open(urllib.request.Request(base + path, body, headers), timeout=120).read())

        assert all(map(ask, ["/", "/static/desk.js", "/static/desk.css", "/static/plotly.js", "/openapi.json"]))
        ask("/desk/examples/corridor", b"{}")
        assert all(json.loads(ask(path, b'{"order": "C01"}'))["options"] for path in ("/api/plan", "/desk/quote"))
    finally:
        desk.terminate()
assert desk.returncode == 0
