import tomllib
from fnmatch import fnmatch

from tests.routes import ROOT

SETUP = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]
FOLDERS = [ROOT / folder for folder in SETUP["package-dir"].values()]


def test_every_package_is_listed():
    found = [path.parent.relative_to(ROOT) for f in FOLDERS for path in f.rglob("__init__.py")]
    assert sorted(".".join(("razmer", *path.parts)) for path in found) == SETUP["packages"]


def test_every_data_file_is_shipped():
    for path in (path for folder in FOLDERS for path in folder.rglob("*") if path.is_file()):
        if path.suffix not in (".py", ".pyc"):
            package = next(each for each in path.parents if (each / "__init__.py").exists())
            name = path.relative_to(package).as_posix()
            assert any(fnmatch(name, pattern) for pattern in SETUP["package-data"]["*"]), path
