import functools

import pytest
from pyopenvba.apps.excel._model import Application, Worksheet
from pyopenvba.interpreter import parse_module
from pyopenvba.interpreter._objects import MemberSpec

from tests.hosts.excel.vba import Toolbar

_parsed_once = functools.cache(parse_module)


@pytest.fixture(autouse=True)
def _each_module_is_parsed_once(monkeypatch):
    """Parsing the add-in takes longer than most of its tests. A module's variables are not kept in its tree."""
    monkeypatch.setattr("pyopenvba.interpreter._runtime.parse_module", _parsed_once)


@pytest.fixture
def add_member(monkeypatch):
    """Gives the model a member of Excel's that it lacks."""

    def add(owner, name, getter, parameters=(), setter=None):
        spec = MemberSpec(name=name, kind="property", getter=getter, setter=setter, parameters=parameters)
        monkeypatch.setitem(owner._vba_members, name.lower(), spec)

    return add


@pytest.fixture(autouse=True)
def cancel_key(add_member):
    """Adds the members that the add-in always uses, and gives each value that EnableCancelKey has had."""
    values = [1]
    add_member(Application, "EnableCancelKey", lambda _: values[-1], setter=lambda _, value: values.append(value))
    add_member(Application, "CommandBars", lambda _, name: Toolbar(is_enabled=True), ("Index",))
    add_member(Worksheet, "FilterMode", lambda _: False)
    return values
