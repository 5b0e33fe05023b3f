import os

import pytest

from gearxl._hosts.libreoffice.office import find_office
from tests.hosts.excel.windows import xlwings_on_windows
from tests.support import run


@pytest.fixture(scope="module")
def xlwings():
    with xlwings_on_windows() as module:
        yield module


@pytest.fixture(scope="session")
def libreoffice():
    """Skips without LibreOffice, except in CI."""
    if find_office() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("LibreOffice is not installed")


@pytest.fixture
def gearxl(tmp_path, monkeypatch):
    """Runs a command, with every usual place of an add-in moved into a temporary folder."""
    for name in ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    return run
