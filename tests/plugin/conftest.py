import pytest
from typer.testing import CliRunner

from razmer.plugin.cli import app


@pytest.fixture
def razmer():
    """Runs the command in this process. Any exception that escapes it fails the test."""

    def run(*arguments):
        return CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)

    return run
