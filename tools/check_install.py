"""Install gearxl as a user would: by the README's first commands, from a built wheel, and from a git URL."""

import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from gearxl._templates import TEMPLATES

ROOT = Path(__file__).parents[1]


def run(*command: str | Path, folder: Path, **variables: str) -> str:
    """A command's output. A failure ends the script."""
    options = {"cwd": folder, "env": os.environ | variables, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.run(command, check=True, **options).stdout


def check_readme(scratch: Path) -> None:
    """Run the README's first commands as they are written, in a new copy. They need uv and LibreOffice."""
    run("git", "clone", "--quiet", ROOT, copy := scratch / "copy", folder=scratch)
    first_block = re.findall(r"```sh\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[0]
    install, *commands = first_block.splitlines()
    programs = scratch / "programs"
    run("sh", "-c", install, folder=copy, UV_TOOL_DIR=str(scratch / "tools"), UV_TOOL_BIN_DIR=str(programs))
    # LibreOffice's profile goes into the scratch folder too.
    variables = {"PATH": f"{programs}{os.pathsep}{os.defpath}", "XDG_CONFIG_HOME": str(scratch / "settings")}
    for command in (*commands, "gearxl doctor", "gearxl calc --check my-drive.xlsx"):
        run("sh", "-c", command, folder=copy, **variables)
    print("the README's first commands run")


def check_commands(gearxl: Path, folder: Path) -> None:
    """Run the commands that need the package's data files."""
    if "gear bearing A L10" not in run(gearxl, "demo", "--full", folder=folder):
        sys.exit("the installed demo did not print Table I")
    run(gearxl, "calc", "--check", *(f"{name}.xlsx" for name in TEMPLATES), folder=folder)
    run(gearxl, "install", "excel", "--to", folder, folder=folder)


def installed_files(pip: Path) -> set[str]:
    """The names of gearxl's files in an environment."""
    listing = run(pip, "show", "--files", "gearxl", folder=pip.parent).partition("Files:")[2]
    return {name for name in listing.split() if name.startswith(f"gearxl{os.sep}")}


def main() -> None:
    """Try each way of installing, in a new environment."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if sys.platform == "linux":
            check_readme(scratch)
        run(sys.executable, "-m", "build", "--wheel", "--installer", "uv", "--outdir", scratch, ROOT, folder=scratch)
        venv.create(scratch / "environment", with_pip=True)
        programs = scratch / "environment" / ("Scripts" if sys.platform == "win32" else "bin")
        pip, gearxl = programs / "pip", programs / "gearxl"

        run(pip, "install", "--quiet", "--no-compile", next(scratch.glob("*.whl")), folder=scratch)
        check_commands(gearxl, scratch)
        from_wheel = installed_files(pip)
        print("gearxl demo runs when installed from a wheel")

        run(pip, "uninstall", "--quiet", "--yes", "gearxl", folder=scratch)
        run(pip, "install", "--quiet", "--no-compile", f"git+{ROOT.as_uri()}", folder=scratch)
        if not from_wheel or installed_files(pip) != from_wheel:
            sys.exit(f"only one of the wheel and git has these files: {sorted(installed_files(pip) ^ from_wheel)}")
        run(gearxl, "new", "bevel-life", "from-git.xlsx", folder=scratch)
        print("a git URL installs the same files, and gearxl new runs")


if __name__ == "__main__":
    main()
