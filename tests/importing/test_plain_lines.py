"""The arrays of a long file against Python's own reading of each line."""

import csv
import random

import numpy as np
import pytest

from gearxl._importing import plain_lines
from gearxl._importing.plain_lines import Lines, numbers_of, stripped


@pytest.mark.parametrize("mark", ".,")
def test_a_number_in_any_plain_form_is_pythons(mark):
    rng = random.Random(1)
    forms = ["{:g}", "{:.0f}", "{:+.3f}", "{:.6E}", "{:.14g}", "{:12.2f}", '"{:.4f}"', "{:.1e}\r", "{!r}"]
    texts = [rng.choice(forms).format(rng.uniform(-1, 1) * 10 ** rng.randint(-4, 9)) for _ in range(3000)]
    texts += [".5", "5.", "-0", "007"]
    numbers = numbers_of(np.array([text.replace(".", mark) for text in texts], "S"), mark, ())
    assert numbers == pytest.approx([float(text.strip('"')) for text in texts], rel=1e-15, abs=0)


def test_all_else_is_missing_or_left_to_the_row_reader():
    missing, odd = ["", " ", '""', "NaN", " n/a\r"], ["1,5", "1.2.3", "5 Nm", "e5", "-", ".", "1e999", "inf", "1" * 64]
    numbers = numbers_of(np.array(missing + odd, "S"), ".", ["NaN", "n/a"])
    assert np.isnan(numbers[: len(missing)]).all()
    assert np.isinf(numbers[len(missing) :]).all()


def test_the_cells_of_the_lines_that_fit_are_those_of_the_csv_module(monkeypatch):
    monkeypatch.setattr(plain_lines, "_BLOCK_BYTES", 200)
    rng = random.Random(2)
    pieces = ["", "7", "-12.5", "a longer piece of text", '"a, b"', '"1,5"']
    texts = [",".join(rng.choices(pieces, k=rng.choice([1, 3, 3, 3, 4]))) for _ in range(300)] + ['1,3" off,2']
    found = {}
    for rows, columns in Lines("\r\n".join(texts).encode()).cells(",", 3, [0, 2]):
        for at, *cells in zip(rows, *map(stripped, columns.values()), strict=True):
            found[at] = [cell.decode() for cell in cells]
    assert found == {at: row[::2] for at, row in enumerate(csv.reader(texts)) if len(row) == 3}
