"""What is asked on opening a project: leave to read its mappings' sources, and a server's password."""

from collections.abc import Sequence

from PySide6.QtWidgets import QLineEdit, QWidget

from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.widgets import dialogs
from workbench.project.connecting import with_password
from workbench.project.mappings.mapping_editing import trust_source, untrusted_sources
from workbench.project.project import Project


class Access:
    """Whatever the answer, the project stays open, and its results say which mappings they lack."""

    def __init__(self, window: QWidget, context: Context) -> None:
        self._window, self._context = window, context
        self._is_asked = False  # for a password. A wrong one is put right in the Mappings tab
        context.status_changed.connect(self._ask_password)
        context.mappings_listed.connect(self._ask_password)

    def ask(self, project: Project) -> None:
        self._is_asked = False
        if self._context.preferences.remembers and (dbs := untrusted_sources(project)):
            question = f"The project's mappings read {' and '.join(dbs)}, which you have not used with Winnow before."
            dialogs.choose(self._window, question, {"Connect": lambda: self._name(dbs)}, cancel="Not now")

    def _ask_password(self) -> None:
        context = self._context
        _, cause = context.mapping_fault or (None, "")
        if self._is_asked or context.is_stale or "PGPASSWORD" not in cause or not context.preferences.remembers:
            return
        # With several servers, one might be sent another's password. Each can be given its own in the Mappings tab.
        if len(servers := {each.source_db for each in context.mappings if "://" in each.source_db}) == 1:
            self._is_asked, db = True, servers.pop()
            question = f"The project's mappings read {db}.\n\nPassword (it is not saved)"
            prompt = dialogs.TextPrompt(
                self._window, "Connect", question, lambda text: self._name([with_password(db, text)])
            )
            prompt.field.setEchoMode(QLineEdit.EchoMode.Password)

    def _name(self, dbs: Sequence[str]) -> None:
        try:
            for db in dbs:
                if self._context.project:
                    trust_source(self._context.project, db)
        except WinnowError as error:
            self._context.report(error)
        self._context.refresh(is_stale=True)
