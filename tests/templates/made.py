"""The templates, each built and calculated once in a process. Tests share these objects, and must not change them."""

import functools
import io

import openpyxl

from gearxl._hosts.headless import recalculate
from gearxl._templates import build
from gearxl._xlsx.workbook import read_workbook

built = functools.cache(build)


@functools.cache
def example(name):
    """The results of a template's own example."""
    return recalculate(built(name).to_bytes())


def calculated(name):
    """A template's file, with every result stored."""
    return example(name).data


@functools.cache
def _read(name):
    return read_workbook(calculated(name))


def changed(name, *settings):
    """A template's results after these settings, of which the later ones win."""
    merged = functools.reduce(dict.__or__, settings, {})
    return recalculate(_read(name), merged) if merged else example(name)


@functools.cache
def in_use(name):
    """The results with the optional parts in use, so that every yellow cell should reach one."""
    if name not in ("drive-rating", "gearbox-rating"):
        return example(name)
    settings = {"Input_Studies": "yes"}
    if name == "drive-rating":
        duty = built(name).names["Duty"]
        settings |= {str(duty.cell(1, column)): value for column, value in enumerate((1, 120, 1750))}
    return changed(name, settings)


@functools.lru_cache(maxsize=4)
def opened(data, data_only=False):
    """A file as openpyxl reads it."""
    return openpyxl.load_workbook(io.BytesIO(data), data_only=data_only)


def formula_texts(name):
    return [formula.text for sheet in _read(name).sheets for formula in sheet.formulas.values()]


def cells_under(chart):
    """The rows and columns, from 0, that a chart covers. One of a fixed size counts with its first column."""
    start = chart.anchor._from
    if end := getattr(chart.anchor, "to", None):
        return range(start.row, end.row), range(start.col, end.col)
    return range(start.row, start.row + chart.anchor.ext.height // 190_500), range(start.col, start.col + 1)
