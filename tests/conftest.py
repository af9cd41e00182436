import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

os.environ["RAZMER_LANGUAGE"] = "en"


@pytest.fixture(scope="session")
def corpus():
    """Real drawings and models whose licences keep them outside this repository."""
    default = Path(__file__).resolve().parents[2] / "shared" / "corpus"
    folder = Path(os.environ.get("RAZMER_CORPUS", default))
    if not (folder / "MANIFEST.tsv").is_file():
        pytest.skip("no corpus of outside files; set RAZMER_CORPUS")
    return folder
