import pytest

from tests.support.mapping_editor import MappingUser, make_school


@pytest.fixture
def school(tmp_path):
    return make_school(tmp_path)


@pytest.fixture
def mapper(user, school):
    return MappingUser(user).open(school.folder)
