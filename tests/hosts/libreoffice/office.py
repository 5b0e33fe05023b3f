"""Driving a headless LibreOffice through a Basic module, which lies in the profile as a user's own macros do."""

import os
import subprocess
import time
from contextlib import contextmanager, suppress
from xml.sax.saxutils import escape

from gearxl._hosts.libreoffice.install import INDEX
from gearxl._hosts.libreoffice.office import headless_command, office_environment, run_office
from tests.hosts.cases import agree

_MODULE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
Sub Main
    On Error GoTo finish
    Dim options(1) As New com.sun.star.beans.PropertyValue
    options(0).Name = "ReadOnly"
    options(0).Value = {read_only}
    options(1).Name = "MacroExecutionMode"
    options(1).Value = com.sun.star.document.MacroExecMode.USE_CONFIG
    book = StarDesktop.loadComponentFromURL("{source}", "_blank", 0, options())
    ReDim options(0) As New com.sun.star.beans.PropertyValue
    {steps}
finish:
    book.close(True)
End Sub
</script:module>"""
_MACRO = "macro:///Standard.Module1.Main"


def _prepare(profile, source, steps, read_only=False):
    target = source.with_name(f"saved-{source.name}")
    target.unlink(missing_ok=True)
    text = _MODULE.format(
        source=source.as_uri(), steps=escape("\n".join([*steps, saving(target)])), read_only=read_only
    )
    (profile / INDEX).with_name("Module1.xba").write_text(text, encoding="utf-8")
    return target


def typing(sheet, address, number):
    """The step of typing a number into a cell."""
    return f'book.Sheets.getByName("{sheet}").getCellRangeByName("{address}").Value = {number!r}'


def saving(path):
    """The step of saving a copy."""
    kind = 'options(0).Name = "FilterName" : options(0).Value = "Calc MS Excel 2007 XML"'
    return f'{kind} : book.storeToURL("{path.as_uri()}", options())'


def differences(first, second):
    """The pairs of values that disagree, by their place."""
    pairs = {place: (first.get(place), second.get(place)) for place in first | second}
    return {place: pair for place, pair in pairs.items() if not agree(*pair)}


def edited(profile, source, *steps, read_only=False):
    """Open a workbook as ``book``, run lines of Basic, and give the path that it was then saved to."""
    target = _prepare(profile, source, steps, read_only)
    run_office(profile, _MACRO)
    return target


@contextmanager
def editing(profile, source, *steps):
    """As `edited`, but yields the running office and the path. POSIX only."""
    target = _prepare(profile, source, steps)
    with subprocess.Popen(
        [*headless_command(profile), _MACRO], env=office_environment(), start_new_session=True
    ) as office:
        try:
            yield office, target
        finally:
            with suppress(ProcessLookupError):
                os.killpg(office.pid, 9)


def until(found):
    """Wait for a function to give something."""
    deadline = time.monotonic() + 60
    while not (result := found()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result
