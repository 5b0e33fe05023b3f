"""The checks on LibreOffice and its add-in."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from gearxl._hosts.addins import Check, InstallError, Stamp, check_import, check_stamp
from gearxl._hosts.libreoffice.install import OWN_FILES, STAMP, install, is_installed, is_whole
from gearxl._hosts.libreoffice.office import default_profile, find_office, run_office

_REINSTALL = "Close LibreOffice and run: gearxl install libreoffice"
_PYTHON_SUPPORT = (
    "Install Calc and LibreOffice's Python support: libreoffice-calc and python3-uno on Debian and Ubuntu, "
    "libreoffice-calc and libreoffice-pyuno on Fedora. Elsewhere, use the download from libreoffice.org."
)
_TRIAL = {
    "B1": ('=GEARXL_CHECK("WEIBULL_LIFE", 0.9, 100, 1.5)', "OK"),
    "B2": ("=WEIBULL_MEAN(100, 1.5, A1)=WEIBULL_MEAN(100, 1.5)", True),
    "B3": ('=LEFT(GEARXL_CHECK("WEIBULL_MEAN", A1, 1.5), 7)', "#VALUE!"),
    "B4": ("=SYSTEM_LIFE(100, 1.5, , 0)=SYSTEM_LIFE(100, 1.5)", True),
    "B5": ("=WEIBULL_LIFE(90, 100, 1.5)", "#NUM!"),
}
"""Formulas with their results. A1 is empty, which old versions of LibreOffice pass as 0. B4 has a gap."""


def _trial_results(profile: Path, folder: Path) -> dict[str, object]:
    """Calculate the trial with a copy of the installed add-in, so that an open LibreOffice is not disturbed."""
    import openpyxl

    install(folder / "profile")
    for name in OWN_FILES:
        shutil.copyfile(profile / name, folder / "profile" / name)
    book = openpyxl.Workbook()
    for address, (formula, _) in _TRIAL.items():
        book.active[address] = formula
    book.save(folder / "trial.xlsx")
    run_office(folder / "profile", "--convert-to", "xlsx", "--outdir", folder / "out", folder / "trial.xlsx")
    sheet = openpyxl.load_workbook(folder / "out/trial.xlsx", data_only=True).active
    return {address: sheet[address].value for address in _TRIAL}


def _check_trial(profile: Path) -> Check:
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            results = _trial_results(profile, Path(folder))
    except (InstallError, OSError) as fault:
        return Check(f"LibreOffice did not calculate a trial workbook: {fault}", _PYTHON_SUPPORT)
    if results["B1"] != "OK":
        return Check(f"In a trial workbook, LibreOffice gave: {results['B1']}", _PYTHON_SUPPORT)
    if results["B4"] is not True:
        return Check(
            "LibreOffice did not run gearxl's macro on opening a workbook",
            'Until it does, write "" for a skipped argument, and press Ctrl+Shift+F9 after opening a workbook.',
        )
    if any(results[address] != expected for address, (_, expected) in _TRIAL.items()):
        return Check("This LibreOffice mishandles empty cells or errors", "Upgrade to LibreOffice 7.4 or later.")
    return Check("LibreOffice calculated a trial workbook correctly")


def _check_files(profile: Path) -> Iterator[Check]:
    if not is_installed(profile):
        yield Check(f"The add-in is not installed in {profile}", _REINSTALL)
        return
    stamp = Stamp.parse((profile / STAMP).read_text(errors="replace")) if is_whole(profile) else None
    if stamp is None:
        yield Check(f"The add-in in {profile} is incomplete", _REINSTALL)
        return
    yield Check(f"The add-in is installed in {profile}")
    yield from check_stamp(stamp, sys.executable, _REINSTALL)
    if Path(stamp.python).is_file():
        yield check_import(stamp.python, "gearxl._hosts.libreoffice.worker")


def checks(profile: Path | None = None) -> Iterator[Check]:
    """LibreOffice, the add-in's files, and a real calculation if these are in order."""
    office = find_office()
    if office is None:
        yield Check("LibreOffice was not found", "Install it (not as a snap or flatpak), or put soffice on PATH.")
        return
    yield Check(f"LibreOffice is at {office}")
    profile = profile or default_profile()
    found = list(_check_files(profile))
    yield from found
    if not any(check.remedy for check in found):
        yield _check_trial(profile)
