import pytest

from tests.core.readers.dxf.scratch import Scratch


@pytest.fixture
def sheet(tmp_path):
    return Scratch(tmp_path)
