"""A request that gets no answers."""

from http import HTTPStatus

from workbench.errors import WinnowError


class RefusalError(WinnowError):
    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status
