import gzip
import threading

import pytest

from tests.support.importing import CAT, CATS_ARE_ANIMALS, PREFIXES, animals, catalog, module, serving, write
from workbench import CancelledError, InputError, Progress, Project, UnfinishedError, WinnowError
from workbench.formats.catalog import CATALOG_NAME
from workbench.project import fetching, linking


@pytest.fixture
def site(monkeypatch):
    with serving(monkeypatch) as site:
        yield site


@pytest.fixture
def project(site, tmp_path):
    with Project.temporary(write(tmp_path / "top.ttl", module("urn:top", [f"{site.url}/base"], CAT))) as project:
        yield project


def files(project):
    return sorted(file.name for file in project.directory.iterdir())


def test_nothing_is_fetched_until_asked_and_then_all_of_it_once(site, project):
    site.pages["/base"] = lambda answer: answer.answer(303, Location="/v2/base")
    site.pages["/v2/base"] = module("", ["pets"], ":Cat rdfs:subClassOf :Pet .")
    pets = module(f"{site.url}/v2/pets", [f"{site.url}/base"], ":Pet rdfs:subClassOf :Animal .")
    site.pages["/v2/pets"] = gzip.compress(pets.encode())
    assert (animals(project), project.check().fully_checked, site.asked) == (([], False), False, [])
    assert [file.name for file in project.fetch_imports()] == ["base.ttl", "pets.ttl.gz"]
    assert animals(project) == (["tom"], True)
    assert (project.fetch_imports(), site.asked) == ([], ["/base", "/v2/base", "/v2/pets"])


def test_one_import_is_fetched_from_where_the_catalog_says(site, project):
    project.add_import("urn:base")
    with pytest.raises(InputError, match="no http or https address"):
        project.fetch_imports("urn:base")
    write(project.directory / CATALOG_NAME, catalog(f'<uri name="urn:base" uri="{site.url}/b ä.owl"/>'))
    site.pages["/b%20%C3%A4.owl"] = module("urn:base", body=CATS_ARE_ANIMALS)
    project.fetch_imports("urn:base")
    assert (animals(project), site.asked) == ((["tom"], False), ["/b%20%C3%A4.owl"])


def cut_short(answer):
    answer.answer(200, PREFIXES + CATS_ARE_ANIMALS, **{"Content-Length": 5_000})


FAILURES = {
    "not there": (None, "the server answered 404"),
    "a web page": ("<!DOCTYPE html><html><body>Welcome</body></html>", "HTML|web page"),
    "nothing": ("", "empty"),
    "cut short": (cut_short, "ended before the file did"),
    "too large": (PREFIXES + "#" * 20_000, "more than 10,000 bytes"),
    "no HTTP": (lambda answer: answer.wfile.write(b"hello\r\n\r\n"), "could not be fetched"),
    "in circles": (lambda answer: answer.answer(302, Location="/base"), "302"),
    "to a file": (lambda answer: answer.answer(302, Location="file:///top.ttl"), "302"),
}


@pytest.mark.parametrize(("page", "cause"), FAILURES.values(), ids=FAILURES)
def test_a_failed_fetch_says_why_and_keeps_nothing(site, project, monkeypatch, page, cause):
    monkeypatch.setattr(fetching, "MAX_BYTES", 10_000)
    site.pages["/base"], before = page, files(project)
    with pytest.raises(WinnowError, match=cause) as raised:
        project.fetch_imports()
    assert f"{site.url}/base" in str(raised.value)
    assert (files(project), animals(project)) == (before, ([], False))


def test_one_failure_does_not_stop_the_others(site, project):
    project.add_import(f"{site.url}/more/base")
    site.pages["/more/base"] = module(f"{site.url}/more/base", body=CATS_ARE_ANIMALS)
    with pytest.raises(UnfinishedError, match="Fetched 1 of 2"):
        project.fetch_imports()
    assert animals(project) == (["tom"], False)


def test_an_endless_chain_of_imports_is_stopped(site, project, monkeypatch):
    monkeypatch.setattr(linking, "MAX_FETCHED", 3)
    for path in ("/base" + "x" * n for n in range(5)):
        site.pages[path] = module(site.url + path, [f"{site.url}{path}x"])
    with pytest.raises(UnfinishedError, match="Stopped after 3"):
        project.fetch_imports()


def test_a_fetch_from_a_silent_server_can_be_cancelled(site, project):
    progress, finished, before = Progress(), threading.Event(), files(project)
    site.pages["/base"] = lambda _: (progress.cancel(), finished.wait())
    try:
        with pytest.raises(CancelledError):
            project.fetch_imports(progress=progress)
    finally:
        finished.set()
    assert files(project) == before
