"""The JSON routes against the commands, and who is let in. All requests go to a desk that the test has started."""

import inspect
import socket
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest

import freightfront as ff
from desks import open_desk, until
from freightfront.desk.json_routes import NOT_TAKEN, ROUTES
from freightfront.desk.solving import solve
from freightfront.keywords import OrderKeywords
from studies import CORRIDOR

NEW_ORDER = {"origin": "Rotterdam", "destination": "Basel", "containers": "2x40HC", "departure": "2027-03-01 07:00"}


@pytest.fixture(scope="module")
def desk():
    with open_desk(CORRIDOR) as opened:
        yield opened


@pytest.fixture
def stranger(desk):
    with httpx.Client(base_url=desk.base, timeout=60, trust_env=False) as client:
        yield client


def as_flags(keywords):
    for name, value in keywords.items():
        yield "--" + name.strip("_").replace("_", "-")
        if value is not True:
            yield ",".join(map(str, value)) if isinstance(value, list) else value


@pytest.mark.parametrize(
    ("job", "keywords", "exit_status", "http_status"),
    [
        ("plan", {"order": "C01"}, 0, 200),
        ("plan", NEW_ORDER | {"confidence": "50%", "with_time": True, "options": 2}, 0, 200),
        ("plan", {"order": "C01", "budget": 1}, 3, 200),
        ("front", {"order": "C03", "confidence": [0.3, 0.9]}, 0, 200),
        ("front", {"order": "C03", "confidence": 0.5, "lambda": 0.7}, 0, 200),
        ("front", {"order": "C03", "confidence": 0.5, "lambda_": 0.2}, 0, 200),
        ("route", {"order": "C04", "carbon_price": 400}, 0, 200),
        ("carbon", {"order": "C01", "prices": [0, 50], "target": "10%"}, 0, 200),
        ("route", {"order": "C01", "scenario": "low water"}, 0, 200),
        ("plan", {"order": "C01", "scenario": "high water"}, 2, 422),
        ("plan", {}, 2, 422),
        ("plan", {"order": "C01", "confidence": 7000}, 2, 422),
        ("route", NEW_ORDER | {"origin": "Roterdam"}, 2, 422),
        ("carbon", NEW_ORDER | {"containers": "many", "departure": "soon"}, 2, 422),
    ],
)
def test_a_route_gives_what_the_command_prints(desk, run, tmp_path, job, keywords, exit_status, http_status):
    printed = run(job, CORRIDOR, *as_flags(keywords), "--json", *["--out", tmp_path] * (job == "plan"))
    reply = desk.post(f"/api/{job}", **keywords)
    assert (printed.status, reply.status_code) == (exit_status, http_status)
    assert reply.json() == printed.json


def test_no_request_names_a_path_or_an_address(desk, tmp_path):
    for job in ROUTES:
        for keyword in ("study", "out", "templates", "write_model", "scheduler"):
            reply = desk.post(f"/api/{job}", order="C01", confidence=0.5, **{keyword: str(tmp_path / "model.lp")})
            assert reply.status_code == 422
            assert reply.json()["error"].startswith(f"{keyword}: names a path")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ROUTES)
def test_every_other_keyword_is_taken(name):
    job, model, _ = ROUTES[name]
    keywords = {*inspect.signature(job).parameters, *OrderKeywords.__annotations__} - {"keywords", "progress"}
    assert model.model_fields.keys() == keywords - NOT_TAKEN


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[1]",
        b'"C01"',
        b'{"order": ["C01"]}',
        b'{"order": "C01", "progress": "x"}',
        b'{"order": "C01", "verify": "no"}',
        b'{"order": "C01", "budget": true}',
        b'{"order": "C01", "budget": NaN}',
        b'{"order": "C01", "budget": 1e999}',
        b'{"order": "C01", "options": 0}',
        b'{"order": "C01", "time_limit": -1}',
        b'{"order": "\\ud800"}',
    ],
)
def test_a_bad_body_gets_faults(desk, body):
    reply = desk.client.post("/api/plan", content=body, headers={"Content-Type": "application/json"})
    assert reply.status_code == 422
    assert reply.json()["faults"][0]["message"]


def test_every_solve_has_a_time_limit(desk, corridor):
    limits = [solve(lambda _, time_limit: time_limit, corridor, {"time_limit": asked}) for asked in (None, "5", 1e9)]
    assert limits == [30, 5, 600]
    assert desk.post("/api/plan", order="C01", time_limit=1e-9).json()["complete"] is False


def test_twenty_quotes_at_once_get_their_own_answers(desk, corridor):
    """In twenty weeks, more than the schedules that are kept; once as the desk starts, and once compiled."""
    questions = [
        NEW_ORDER | {"containers": f"{at + 1}x40HC", "departure": f"2027-{3 + at // 4:02}-{1 + 7 * (at % 4):02} 07:00"}
        for at in range(20)
    ]
    expected = [ff.plan(corridor, **question).to_dict() for question in questions]
    for _ in range(2):
        with ThreadPoolExecutor(20) as pool:
            assert list(pool.map(lambda one: desk.post("/api/plan", **one).json(), questions)) == expected
        until(lambda: desk.state()["warm"])


def test_the_description_lists_the_routes_and_no_page_loads_from_the_network(desk):
    description = desk.client.get("/openapi.json").json()
    offers = [f"/api/offers/{name}" for name in ("accept", "cancel", "decline", "list", "replan", "report", "show")]
    assert sorted(description["paths"]) == ["/api/carbon", "/api/front", *offers, "/api/plan", "/api/route"]
    assert "budget" in description["components"]["schemas"]["PlanQuestion"]["properties"]
    assert description["paths"]["/api/plan"]["post"]["security"] == [{"HTTPBearer": []}]
    assert [desk.client.get(path).status_code for path in ("/docs", "/redoc", "/static/other.js")] == [404] * 3


def test_it_listens_on_loopback_alone(desk):
    listening = [one for one in psutil.Process(desk.process.pid).net_connections() if one.status == "LISTEN"]
    assert [f"http://{one.laddr.ip}:{one.laddr.port}" for one in listening] == [desk.base]
    assert desk.base.startswith("http://127.0.0.1:")


def test_nothing_is_given_without_the_token(desk, stranger):
    for path in ("/", "/?token=wrong", "/?token=é", "/desk/state", "/desk/study", "/static/desk.js", "/openapi.json"):
        reply = stranger.get(path)
        assert (reply.status_code, "set-cookie" in reply.headers) == (401, False)
    for headers in ({}, {"Authorization": "Bearer wrong"}, {"Authorization": desk.token}):
        assert stranger.post("/api/plan", json={"order": "C01"}, headers=headers).status_code == 401
    assert "The desk is locked" in stranger.get("/", headers={"Accept": "text/html"}).text


def test_the_token_gives_a_cookie_that_works_for_the_desks_own_page_alone(desk, stranger):
    entry = stranger.get(desk.url)
    assert {"HttpOnly", "SameSite=Strict"} <= set(entry.headers["set-cookie"].split("; "))
    assert desk.token not in entry.text
    assert "default-src 'none'; script-src 'self';" in entry.headers["content-security-policy"]
    assert entry.headers["cache-control"] == "no-store"

    def status(**headers):
        return stranger.post("/api/route", json={"order": "C04"}, headers=headers).status_code

    assert status(Origin=desk.base) == 200
    assert status(**{"Sec-Fetch-Site": "same-site"}) == 401
    assert [status(Origin=other) for other in ("http://127.0.0.1:1", "https://other.example", "null")] == [403] * 3


def test_another_host_name_is_refused_even_with_the_token(desk):
    port = desk.base.rpartition(":")[2]
    for host, status in ((f"other.example:{port}", 403), ("127.0.0.1:1", 403), (f"localhost:{port}", 200)):
        assert desk.client.get("/desk/state", headers={"Host": host}).status_code == status


def test_a_body_over_the_limit_is_refused(desk):
    assert desk.post("/api/plan", customer="x" * 100_001).status_code == 413
    in_chunks = desk.client.post("/api/plan", content=iter([b" " * 60_000] * 2))
    assert (in_chunks.status_code, "100,000 bytes" in in_chunks.text) == (413, True)
    host = desk.base.removeprefix("http://")
    with socket.create_connection(("127.0.0.1", int(host.rpartition(":")[2]))) as line:
        head = f"Host: {host}\r\nAuthorization: Bearer {desk.token}\r\nContent-Length: 500000001"
        line.sendall(f"POST /desk/upload HTTP/1.1\r\n{head}\r\n\r\n".encode())
        assert line.recv(12) == b"HTTP/1.1 413"


def test_a_desk_that_was_given_a_study_takes_no_other(desk):
    assert desk.upload(CORRIDOR).status_code == 422
    assert "quotes from that alone" in desk.post("/desk/examples/starter").json()["error"]
    assert desk.state()["study"]["source"] == "file"
