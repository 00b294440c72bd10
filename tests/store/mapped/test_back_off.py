import pytest

from workbench.store.mapped import back_off
from workbench.store.mapped.source import UnreachableError


@pytest.mark.parametrize(("taken", "later", "is_asked"), [(0.5, 0, True), (5.5, 9, False), (5.5, 10, True)])
def test_a_source_rests_for_twice_the_time_that_its_failure_took_too_long(monkeypatch, taken, later, is_asked):
    now, asked, source = [0], [], back_off.BackOff(0.5)
    monkeypatch.setattr(back_off, "monotonic", lambda: now[-1])

    def ask():
        with source.attempt():
            asked.append(now[-1])
            now.append(now[-1] + taken)
            raise UnreachableError("The server does not answer.")

    for _ in range(2):
        with pytest.raises(UnreachableError, match="does not answer"):
            ask()
        now.append(now[-1] + later)
    assert len(asked) == 1 + is_asked
