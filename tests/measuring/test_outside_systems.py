"""A real Oxigraph, as a server on the loopback address and as a command."""

import sys

import pytest

from tests.support.oxigraph import contents, serving
from workbench import CancelledError, CommandSystem, EndpointSystem, InputError, Progress, UnfinishedError, measure
from workbench.cli.main import main

AXIOMS = "SubClassOf(:B :A) SubClassOf(:A some(:r :C)) SubDataPropertyOf(:u :v) DataPropertyRange(:v xsd:integer)"


@pytest.fixture(scope="module")
def store():
    with serving() as url:
        yield url


@pytest.fixture
def base(make_project):
    return make_project(AXIOMS).testbase()


def degrees(found):
    return [[each.value for each in own] for own in found.degrees.values()]


def test_a_store_that_does_not_reason_scores_as_no_reasoning_and_is_left_as_it_was(store, base):
    before = contents(store)
    theirs, plain = degrees(measure(base, [EndpointSystem(f"{store}/query", confirmed=True), "none"]))
    assert theirs == plain and 0 < min(plain) < 1 and contents(store) == before


def test_the_graph_is_removed_after_a_cancellation(store, base):
    before, during = contents(store), []

    def watch(stage, done, _):
        if stage.startswith("Testing") and done:
            during.append(contents(store))
            progress.cancel()

    with pytest.raises(CancelledError):
        measure(base, EndpointSystem(f"{store}/query", confirmed=True), progress=(progress := Progress(watch)))
    assert during[0] != before == contents(store)


def test_nothing_is_sent_unconfirmed(store, base, make_project, capsys):
    with pytest.raises(InputError, match="not been confirmed"):
        measure(base, EndpointSystem(f"{store}/query"))
    command = ["testbase", "--ontology", str(make_project(AXIOMS).ontology_file), "--endpoint", f"{store}/query"]
    assert main(command) == 2 and "--yes" in capsys.readouterr().err
    assert main([*command, "--yes"]) == 0 and "which takes B SubClassOf A" in capsys.readouterr().out


def test_a_wrong_address_is_named_without_its_password(store, base):
    secret = store.replace("//", "//me:hunter2@")
    with pytest.raises(
        UnfinishedError, match=f"^{store}/nowhere refused the update: the server answered 404"
    ) as caught:
        measure(base, EndpointSystem(f"{secret}/query", f"{secret}/nowhere", confirmed=True))
    assert "hunter2" not in str(caught.value)
    with pytest.raises(InputError, match="http://"):
        EndpointSystem("file:///store")


SCRIPT = """import sys, pyoxigraph as ox
store = ox.Store()
store.load(path=sys.argv[2], format=ox.RdfFormat.TURTLE)
rows = store.query(open(sys.argv[3]).read())
sys.stdout.buffer.write(rows.serialize(format=getattr(ox.QueryResultsFormat, sys.argv[1])))
"""


@pytest.mark.parametrize("format", ["JSON", "XML", "TSV", "CSV"])
def test_a_command_may_print_any_result_format(make_project, format):
    base = make_project(AXIOMS).testbase(["q(?x, ?y) <- v(?x, ?y)", "q() <- A(?x)"])
    command = CommandSystem([sys.executable, "-c", SCRIPT, format, "{all}", "{query}"])
    base = base if format == "JSON" else make_project(AXIOMS).testbase("q(?x, ?y) <- v(?x, ?y)")
    theirs, plain = degrees(measure(base, [command, "none"]))
    assert theirs == plain and set(plain) == {0.5}


@pytest.mark.parametrize(
    ("script", "error", "words"),
    [
        ("import sys; sys.exit('no licence')", UnfinishedError, "status 1.\nno licence"),
        ("print('Loading...')", UnfinishedError, "no SPARQL result: it has no column x"),
        ("pass", UnfinishedError, "it is empty"),
    ],
)
def test_a_command_that_fails_is_no_system_without_answers(base, script, error, words):
    with pytest.raises(error, match=words):
        measure(base, CommandSystem([sys.executable, "-c", script, "{data}", "{query}"]))


def test_a_command_must_take_the_files(base):
    with pytest.raises(InputError, match="not given the query"):
        CommandSystem("reasoner --all")
    with pytest.raises(InputError, match="could not be started"):
        measure(base, CommandSystem("no-such-reasoner {all} {query}"))
