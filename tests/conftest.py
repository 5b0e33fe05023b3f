"""How the tests use the cores. A worker runs a whole file, so that its tests share what they build."""

import gc
import os

# Each core has a worker already. This must come before numpy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Workbooks are millions of small live objects. By default, a sixth of the time goes on looking for garbage among them.
gc.set_threshold(200_000, 20, 20)

_LONGEST_FIRST = ("tests/windows", "tests/templates", "tests/upgrading", "tests/hosts/libreoffice", "tests/freezing")


def pytest_xdist_auto_num_workers(config):
    """A whole run uses every core. Tests that are named run in this process, which starts sooner and allows --pdb."""
    return 0 if config.option.file_or_dir else None


def pytest_collection_modifyitems(items):
    """Long files start first, so that no core waits for one at the end."""

    def place(item):
        folders = (at for at, folder in enumerate(_LONGEST_FIRST) if item.nodeid.startswith(folder))
        return next(folders, len(_LONGEST_FIRST))

    items.sort(key=place)
    gc.freeze()
