"""Who may ask, and where the endpoint listens."""

from urllib.parse import urlsplit

import pytest

from tests.support.endpoints import ask
from workbench import InputError, UnfinishedError, serve
from workbench.endpoint.addresses import exposure, url_of

PAGE = "http://localhost:3000"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        *(({"Host": host}, 200) for host in ("localhost:9", "LOCALHOST", "[::1]:80", "127.0.0.1")),
        *(({"Host": host}, 403) for host in ("example.org", "127.0.0.1.example.org", "localhost.example.org:80", "[")),
        ({"Origin": PAGE}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": PAGE, "Host": "localhost:3000"}, 200),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "script"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
    ],
    ids=str,
)
def test_by_default_only_this_computer_s_programs_may_ask(url, headers, status):
    reply = ask(url, "ASK {}", headers=headers)
    assert url.startswith("http://127.0.0.1:")
    assert reply.status == status and "Access-Control-Allow-Origin" not in reply.headers


def test_cors_lets_the_named_pages_read_results_errors_and_caveats(school):
    with serve(school, port=0, cors=[f"{PAGE}/", "https://Example.org:443"]) as endpoint:
        for status, request in ((204, {"method": "OPTIONS"}), (200, {"query": "ASK {}"}), (400, {"query": "ASK {"})):
            reply = ask(endpoint.url, headers={"Origin": PAGE}, **request)
            assert (reply.status, reply.headers["Access-Control-Allow-Origin"]) == (status, PAGE)
            assert "Winnow-Caveats" in reply.headers["Access-Control-Expose-Headers"]
        assert ask(endpoint.url, "ASK {}", headers={"Origin": "https://example.org"}).status == 200
        assert ask(endpoint.url, "ASK {}", headers={"Origin": "http://localhost:3001"}).status == 403
        assert not endpoint.warnings
    with serve(school, port=0, cors="*") as endpoint:
        assert ask(endpoint.url, "ASK {}", headers={"Origin": PAGE}).status == 200
        assert "Any web page" in endpoint.warnings[0]


def test_a_wider_address_has_a_warning_and_a_url_that_works():
    assert exposure("127.0.0.1", 80) == exposure("::1", 80) == []
    for address in ("0.0.0.0", "::", "192.0.2.7"):
        assert "can read all the data" in exposure(address, 80)[0]
    assert [url_of(address, 80) for address in ("0.0.0.0", "::")] == [
        "http://127.0.0.1:80/sparql",
        "http://[::1]:80/sparql",
    ]


def test_a_port_is_taken_until_its_endpoint_closes(school):
    with serve(school, port=0) as first:
        port = urlsplit(first.url).port
        assert ask(first.url, "ASK {}").status == 200
        with pytest.raises(UnfinishedError, match=f"port {port} .* another program is using it"):
            serve(school, port=port)
    with serve(school, port=port) as second:
        assert ask(second.url, "ASK {}").status == 200


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ({"port": 70_000}, "no port 70000"),
        ({"host": "a..b"}, "not an address"),
        ({"cors": ["localhost:3000"]}, "not an origin"),
        ({"strategy": "fast"}, "no strategy"),
        ({"semantics": "bold"}, "no semantics"),
        ({"timeout": 0}, "positive"),
        ({"max_rows": 0}, "at least 1"),
    ],
)
def test_a_bad_option_is_refused_at_the_start(school, option, cause):
    with pytest.raises(InputError, match=cause):
        serve(school, **{"port": 0, **option})
