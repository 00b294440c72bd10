import socket
from urllib.parse import urlsplit

from PySide6.QtWidgets import QApplication

from tests.support.endpoints import ask

START = "Start a SPARQL endpoint…"


def start(user, port):
    user.dialog().port.setValue(port)
    user.answer("Start")


def is_free(user, url):
    user.context.finish_writing()
    with socket.create_server(("127.0.0.1", urlsplit(url).port)):
        return True


def test_the_window_serves_its_project_with_the_unsaved_edits(user, folder):
    shown = user.window.status.serving
    assert not user.window.menus.find(START).isEnabled()
    user.open(project=str(folder)).menu(START)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        start(user, taken.getsockname()[1])
    assert "another program is using it" in user.dialog().message.text() and not shown.isVisible()
    user.dialog().max_rows.setValue(5)
    start(user, 0)
    assert shown.isVisible() and not user.window.menus.find(START).isEnabled()
    user.menu("Copy the endpoint's URL")
    url = QApplication.clipboard().text()
    assert url == shown.text() and ask(url, "SELECT * { ?x a :Learner }").rows == []
    user.add_axiom("Student SubClassOf Learner")
    assert len(ask(url, "SELECT * { ?x a :Learner }").rows) == 5
    assert "limit of 5 rows" in ask(url, "SELECT * { ?s ?p ?o }").text
    user.menu("Stop the endpoint")
    assert not shown.isVisible() and is_free(user, url)


def test_the_endpoint_stops_when_the_project_closes(user, folder):
    user.open(project=str(folder)).menu(START)
    start(user, 0)
    url = (shown := user.window.status.serving).text()
    user.menu("Close project")
    assert not shown.isVisible() and is_free(user, url)
