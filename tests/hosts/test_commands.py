"""install, uninstall and doctor."""

import importlib.metadata
import os
import subprocess
import sys

import pytest
import xlwings

import gearxl as package
from gearxl._functions.registry import FUNCTIONS
from gearxl._hosts import addins
from gearxl._hosts.excel import build, windows
from gearxl._hosts.libreoffice import install as office_addin
from gearxl._hosts.libreoffice import office
from tests.hosts.libreoffice.office import editing, until
from tests.support import workbook_of

EXCEL = r"C:\Program Files\Microsoft Office\root\Office16\EXCEL.EXE"
EXCEL_2013 = r"C:\Program Files\Microsoft Office\Office15\EXCEL.EXE"
SECURITY_2013 = r"Software\Microsoft\Office\15.0\Excel\Security"
DEFENDER = r"Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
NO_CHILDREN = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"


def _contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(autouse=True)
def _no_slow_import_of_every_package(monkeypatch):
    monkeypatch.setattr(addins, "check_import", lambda python, module: addins.Check("loads"))


@pytest.fixture
def registry(gearxl, tmp_path, monkeypatch):
    """A sound Windows PC with Excel, no LibreOffice and the add-in installed. Gives its registry's values by name."""
    values = {"": EXCEL}
    monkeypatch.setattr(windows, "is_windows", lambda: True)
    monkeypatch.setattr(windows, "registry_value", lambda key, name="": values.get((key, name), values.get(name)))
    monkeypatch.setattr(office, "find_office", lambda: None)
    monkeypatch.setattr(xlwings, "has_pywin32", True)
    monkeypatch.setattr(build, "dll_folders", lambda python: [str(tmp_path)])
    monkeypatch.setattr("gearxl._hosts.excel.doctor.check_import", addins.check_import)
    for bits in (32, 64):
        (tmp_path / f"xlwings{bits}-{xlwings.__version__}.dll").touch()
    assert gearxl("install").exit_code == 0
    return values


def test_excel_gets_one_file_in_its_startup_folder_and_loses_only_that(registry, gearxl, tmp_path):
    startup = tmp_path / "Microsoft/Excel/XLSTART"
    (startup / "PERSONAL.XLSB").write_text("mine")
    assert sorted(os.listdir(startup)) == ["PERSONAL.XLSB", "gearxl.xlam"]
    assert gearxl("doctor").exit_code == 0
    assert gearxl("uninstall").exit_code == 0
    assert os.listdir(startup) == ["PERSONAL.XLSB"]
    assert "not installed" in gearxl("doctor").output
    assert gearxl("uninstall").exit_code == 0


def test_an_addin_that_excel_holds_open_is_left_whole(registry, gearxl):
    (windows.startup_folder() / "~$gearxl.xlam").touch()
    before = _contents(windows.startup_folder())
    for result in (gearxl("install", "excel"), gearxl("uninstall", "excel")):
        assert result.exit_code == 2
        assert "open in Excel" in result.output
    assert _contents(windows.startup_folder()) == before


def test_another_version_of_xlwings_own_add_in_is_no_fault(registry, gearxl):
    from pyopenvba import ExcelFile

    with ExcelFile.create_new(windows.startup_folder() / "xlwings.xlam") as addin:
        addin.set_module("Module1", 'Public Const XLWINGS_VERSION As String = "0.30.1"\r\n')
        addin.save()
    result = gearxl("doctor", "excel")
    assert (result.exit_code, result.output.count("FAULT")) == (0, 0)
    assert "note   xlwings' own add-in is at 0.30.1" in result.output


@pytest.mark.parametrize(
    ("spoil", "finding", "remedy"),
    [
        (lambda _, patch: patch.setattr(xlwings, "__version__", "9.0"), "but 9.0 is here", "gearxl install excel"),
        (lambda _, patch: patch.setattr(package, "__version__", "9.0"), "but this is 9.0", "gearxl install excel"),
        (lambda _, patch: patch.setitem(FUNCTIONS, "NEW", FUNCTIONS["WEIBULL_MEAN"]), "functions differ", "install"),
        (lambda _, patch: patch.setattr(xlwings, "has_pywin32", False), "COM server", "--no-deps pywin32"),
        (lambda _, patch: patch.setattr(build, "dll_folders", lambda _: ["gone"]), "xlwings64-", "--force-reinstall"),
        (lambda _, patch: patch.setattr(sys, "base_prefix", r"C:\WindowsApps\Python"), "COM server", "python.org"),
        (lambda values, _: values.update({"": r"C:\WindowsApps\Office\EXCEL.exe"}), "COM server", "office.com"),
        (lambda values, _: values.update(RequireAddinSig=1), "signed", "Trust Center"),
        (lambda values, _: values.update(VBAOff=1), "VBA is switched off", "IT"),
        (lambda values, _: values.update(AllLocationsDisabled=1, VBAWarnings=4), "Trusted Locations", "Trust Center"),
        (lambda values, _: values.update({(DEFENDER, NO_CHILDREN): "1"}), "child processes", "gearxl calc"),
        (lambda values, _: values.update({"": EXCEL_2013, (SECURITY_2013, "DisableAllAddins"): 1}), "all App", "Trust"),
        (lambda values, _: values.clear(), "Excel was not found", "libreoffice"),
        (lambda *_: (windows.startup_folder() / "gearxl.xlam").write_text("x"), "damaged", "gearxl install excel"),
    ],
)
def test_doctor_names_each_fault_of_excel_with_its_remedy(registry, gearxl, monkeypatch, spoil, finding, remedy):
    spoil(registry, monkeypatch)
    result = gearxl("doctor", "excel")
    fault = result.output.partition("FAULT")[2].splitlines()
    assert (result.exit_code, result.output.count("FAULT")) == (1, 1)
    assert finding in fault[0]
    assert remedy in fault[1]


def test_a_setting_that_is_overruled_or_only_audited_or_only_asks_is_no_fault(registry, gearxl):
    policy = r"Software\Policies\Microsoft\Office\16.0\Excel\Security"
    registry.update({"RequireAddinSig": 1, (policy, "RequireAddinSig"): 0, (DEFENDER, NO_CHILDREN): "2"})
    registry.update(AllLocationsDisabled=1, VBAWarnings=2)
    assert gearxl("doctor", "excel").exit_code == 0


def test_install_says_what_will_keep_the_addin_from_working(registry, gearxl, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", r"C:\WindowsApps\Python")
    result = gearxl("install", "excel")
    assert result.exit_code == 1
    assert "python.org" in result.output


def test_doctor_names_a_missing_and_an_unfit_package(monkeypatch):
    monkeypatch.setattr(importlib.metadata, "requires", lambda _: ["absent-package>=1", "numpy<2,>=1.2", "pint>=0.9"])
    faults = [check for check in addins.check_python() if check.remedy]
    assert [check.finding.split()[2] for check in faults] == ["absent-package", "numpy"]
    assert faults[1].remedy == f'Run: {addins.pip_install()} "numpy<2,>=1.2"'


def test_doctors_remedy_needs_no_pip_in_an_environment_that_uv_made(tmp_path, monkeypatch):
    monkeypatch.setattr(importlib.metadata, "requires", lambda _: ["absent-package>=1"])
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    remedies = []
    for settings in ("home = /opt/uv/bin\n", "home = /usr/bin\nuv = 0.9.0\n"):
        (tmp_path / "pyvenv.cfg").write_text(settings)
        remedies += [check.remedy for check in addins.check_python() if check.remedy]
    assert remedies == [
        f'Run: "{sys.executable}" -m pip install "absent-package>=1"',
        f'Run: uv pip install --python "{sys.executable}" "absent-package>=1"',
    ]


def test_python_started_as_by_an_addin_ignores_the_folder_and_pythonpath(tmp_path, monkeypatch):
    monkeypatch.undo()
    (tmp_path / "beside_the_workbook.py").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "No module named" in addins.check_import(sys.executable, "beside_the_workbook").finding


def test_away_from_windows_it_says_what_works_and_builds_for_another_pc(gearxl, tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "is_windows", lambda: False)
    for result in (gearxl("install", "excel"), gearxl("doctor", "excel")):
        assert result.exit_code
        assert all(words in result.output for words in ("Mac", "web", "gearxl calc", "LibreOffice"))
    folder, python = tmp_path / "new", r"C:\gearxl\Scripts\pythonw.exe"
    assert gearxl("install", "excel", "--to", folder, "--python", "python").exit_code == 2
    assert gearxl("install", "excel", "--to", folder, "--python", python).exit_code == 0
    assert build.read_stamp(folder / "gearxl.xlam").python == python
    assert "does not exist" in gearxl("doctor", "excel", "--from", folder).output


def test_without_any_host_nothing_is_written(gearxl, tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "is_windows", lambda: False)
    monkeypatch.setattr(office, "find_office", lambda: None)
    for arguments, words in ((["install"], "gearxl calc"), (["install", "libreoffice"], "LibreOffice was not found")):
        result = gearxl(*arguments)
        assert result.exit_code == 2
        assert words in result.output
    assert _contents(tmp_path) == {}


@pytest.fixture
def profile(libreoffice, gearxl):
    office.run_office(office.default_profile(), "--terminate_after_init")
    return office.default_profile()


def test_libreoffice_works_after_one_command_and_is_as_before_after_another(gearxl, profile):
    (profile / office_addin.INDEX).with_name("Module1.xba").write_text("<mine/>")
    before = _contents(profile)
    assert gearxl("install", "libreoffice").exit_code == 0
    installed = _contents(profile)
    changed = {path.name for path in before if installed[path] != before[path]}
    assert changed == {"script.xlb", "registrymodifications.xcu"}
    assert gearxl("install", "libreoffice").exit_code == 0
    result = gearxl("doctor", "libreoffice")
    assert result.exit_code == 0
    assert "calculated a trial workbook" in result.output
    assert _contents(profile) == installed
    assert gearxl("uninstall", "libreoffice").exit_code == 0
    assert _contents(profile) == before


@pytest.mark.slow
def test_the_addin_can_still_be_removed_after_libreoffice_has_rewritten_its_settings(gearxl, profile, tmp_path):
    gearxl("install", "libreoffice")
    (tmp_path / "data.csv").write_text("1,2")
    office.run_office(profile, "--convert-to", "xlsx", "--outdir", tmp_path, tmp_path / "data.csv")
    assert office_addin.is_whole(profile)
    gearxl("uninstall", "libreoffice")
    assert [path for path, data in _contents(profile).items() if data and b"Standard.gearxl" in data] == []


@pytest.mark.skipif(sys.platform == "win32", reason="ends the office by its process group")
def test_nothing_changes_while_libreoffice_is_open(gearxl, profile, tmp_path):
    gearxl("install", "libreoffice")
    (tmp_path / "book.xlsx").write_bytes(workbook_of([]))
    with editing(profile, tmp_path / "book.xlsx", "Wait 60000"):
        until((profile / ".lock").exists)
        for command in ("install", "uninstall"):
            assert "Close LibreOffice" in gearxl(command, "libreoffice").output
    assert office_addin.is_whole(profile)


@pytest.mark.slow
def test_doctor_notices_a_broken_libreoffice_addin(gearxl, profile):
    gearxl("install", "libreoffice")
    (profile / office_addin.COMPONENTS[0]).write_text("import absent_module")
    assert "python3-uno" in gearxl("doctor", "libreoffice").output
    (profile / office_addin.MODULE).unlink()
    assert "incomplete" in gearxl("doctor", "libreoffice").output


def test_a_users_own_macro_on_the_same_event_is_left_alone(gearxl, profile):
    gearxl("install", "libreoffice")
    settings = profile / office_addin.SETTINGS
    settings.write_bytes(settings.read_bytes().replace(b"gearxl.GearxlOpened", b"Module1.Main"))
    before = settings.read_bytes()
    assert "Customize > Events" in gearxl("install", "libreoffice").output
    gearxl("uninstall", "libreoffice")
    assert settings.read_bytes() == before


def test_a_users_own_module_named_gearxl_is_left_alone(gearxl, profile):
    (profile / office_addin.MODULE).write_text("<mine/>")
    before = _contents(profile)
    assert "Rename it" in gearxl("install", "libreoffice").output
    gearxl("uninstall", "libreoffice")
    assert _contents(profile) == before


@pytest.mark.skipif(
    sys.platform != "linux", reason="elsewhere, LibreOffice does not take its folder from the environment"
)
def test_the_default_profile_is_the_one_that_libreoffice_uses(libreoffice, gearxl):
    subprocess.run([office.find_office(), "--headless", "--terminate_after_init"], check=True, timeout=120)
    assert (office.default_profile() / office_addin.INDEX).is_file()
