"""What a release has offered stays on offer."""

import gearxl.udfs
from gearxl._functions import all_functions
from tests.templates.made import built
from tools.surface import public_surface, recorded_surface


def test_nothing_public_has_disappeared(monkeypatch):
    monkeypatch.setattr("tools.surface.build", built)
    recorded = recorded_surface()
    assert "function BEVEL_SUMMARY item = l10 hours" in recorded
    assert sorted(recorded - public_surface()) == []


def test_every_function_is_in_udfs():
    assert set(all_functions()) <= set(gearxl.udfs.__all__)
