"""Data files as users save them, up to the rows that go into the sheet."""

import codecs
import random

import pytest

from gearxl._importing import data_files
from gearxl._importing.data_files import Options, read_bytes
from gearxl._importing.kinds import FATIGUE, KINDS, PATTERN
from gearxl.core.errors import Refusal
from tests.cells.tables.test_fuzz import ROUNDS, noise
from tests.importing.samples import sample
from tests.support import slow_except

SMALL = "max s1 [N/mm²]\tmin s3\tnote\n1250\t-150\t{}\n"


def read(text, kind=FATIGUE, **options):
    return read_bytes(text if isinstance(text, bytes) else text.encode(), kind, Options(**options))


@pytest.mark.parametrize(
    ("encoding", "mark", "note"),
    [
        ("utf-8", codecs.BOM_UTF8, "Größe"),
        ("utf-16-le", codecs.BOM_UTF16_LE, "歯元"),
        ("utf-16-be", codecs.BOM_UTF16_BE, "Größe"),
        ("utf-16-le", b"", "Größe"),
        ("utf-16-be", b"", "Größe"),
        ("utf-32-le", codecs.BOM_UTF32_LE, "Größe"),
        ("cp1252", b"", "Größe à 20 °C, 5 µm"),
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, mark, note, end):
    rows = read(mark + SMALL.format(note).replace("\n", end).encode(encoding)).rows
    assert rows == [["max s1 [MPa]", "min s3", "note"], [1250, -150, note]]


@pytest.mark.parametrize(
    ("encoding", "note"),
    [("cp1251", "Напряжение в основании зуба шестерни"), ("cp932", "歯元の応力を計算した結果です")],
)
def test_other_scripts_in_their_code_pages(encoding, note):
    data = SMALL.replace("²", "2").format(note).encode(encoding)
    assert read(data).rows[1] == read(data, encoding=encoding).rows[1] == [1250, -150, note]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
@pytest.mark.parametrize("separator", ["\t", ";", " ", "    "])
def test_the_samples_with_other_separators_and_numbers(kind, separator):
    header, *lines = sample(kind.name)
    fortran = [separator.join(f"{float(cell):.8E}".replace("E", "D") for cell in line.split("\t")) for line in lines]
    commas = [line.replace(".", ",").replace("\t", separator) for line in lines]
    clean = read("\n".join([header, *lines]), kind).rows
    for body in (fortran, commas):
        assert read("\n".join(["Run 7", header.replace("\t", separator), *body]), kind).rows == clean


def test_inch_units_are_converted():
    data = read("Face\tS1max\tS3min\nin\tksi\tpsi\n2\t100\t-1000")
    assert data.rows[1] == pytest.approx([50.8, 689.4757, -6.894757])
    assert "Column max s1 is converted from ksi to MPa." in data.notes


@pytest.mark.parametrize("columns", [["max s1 [GPa]=A", "min s3=B"], ["A=max s1 [GPa]", "b = MIN_S3"]])
def test_columns_are_mapped_from_either_side(columns):
    assert read("A,B\n1.25,-150", columns=columns).rows[1] == [1250, -150]


def test_mapped_columns_can_change_places():
    assert read("max s1,min s3\n-150,1250", columns=["max s1=min s3", "min s3=max s1"]).rows[1] == [1250, -150]


@pytest.mark.parametrize(
    ("text", "columns", "cause"),
    [
        ("A,B\n1,2", [], "--column"),
        ("A,B\n1,2", ["max s1"], "needs LABEL=HEADER"),
        ("A,B\n1,2", ["mxa s1=A"], 'Did you mean "max s1"'),
        ("A,B\n1,2", ["max s1=Q"], 'no header "Q"'),
        ("Title\n\nmax s1,min s3\n\n9,1\n1,9", [], "max s1 in row 6 of fatigue is 1"),
        ("face,max s1,min s3\n1e308,9,1\n2,9,1", [], "face position in row 2 .* too large"),
        (b"", [], "empty"),
        (b"PK\x03\x04", [], "workbook"),
        (b"max s1,min s3\n9,1\n8,\0\0\0\0", [], "row 3 .* not text"),
        ("max s1,min s3\n9,1".encode("utf-16")[:-1], [], "cut short"),
    ],
)
def test_refusals(text, columns, cause):
    with pytest.raises(Refusal, match=cause):
        read(text, columns=columns)


def test_a_solvers_other_columns_are_kept_beside_ours():
    header, *lines = sample("pattern")
    rows = read("\n".join([f"x\ty\t{header}", *(f"7\t8\t{line}" for line in lines)]), PATTERN).rows
    assert [row[:-2] for row in rows] == read("\n".join([header, *lines]), PATTERN).rows
    assert read("max s1,min s3,alternating strain\n9,1,0.5").rows[1] == [9, 1, 0.5]


def test_a_wrong_unit_gives_the_hertz_warning():
    lines = sample("pattern")
    assert not read("\n".join(lines), PATTERN).warnings
    assert "Hertz" in " ".join(read("\n".join(lines).replace("[N/mm]", "[N/m]"), PATTERN).warnings)


def test_every_line_is_data_or_is_reported():
    data = read("Title\nmax s1,min s3\n9,1\n# note\n\n8,1\nThe end")
    assert len(data.rows) == 3
    assert [note.split()[1] for note in data.notes if note.startswith("Line")] == ["1", "4", "7"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lambda: "\n" * (data_files.MOST_LINES + 1) + "1", "lines, but the limit"),
        (lambda: "max s1,min s3\n" + "9,1\n" * 301, "rows of data, but the limit"),
        (lambda: "max s1,min s3" + ",x" * 300 + "\n9,1", "columns, but the limits"),
        (lambda: "max s1,min s3\n9,1" + " " * 40_000, "characters, but the limit"),
        (lambda: "max s1,min s3\n" + ("word " * 6000 + "\n") * 11, "not data than the limit"),
        (lambda: "case,max s1,min s3\n" + "".join(f"{n},9,1\n" for n in range(201)), "load cases, but the limit"),
    ],
)
def test_limits(text, cause, monkeypatch):
    monkeypatch.setattr(data_files, "MOST_ROWS", 300)
    with pytest.raises(Refusal, match=cause):
        read(text())


@pytest.mark.parametrize("seed", slow_except(range(5, 9), 5))
def test_fuzzed_files_are_read_or_refused(seed):
    rng = random.Random(seed)
    for _ in range(ROUNDS // 4):
        kind = rng.choice([PATTERN, FATIGUE])
        lines = sample(kind.name)
        text = "\n".join([lines[0], *rng.sample(lines[1:], 6)]).replace("\t", rng.choice("\t\t;, "))
        cut = rng.randrange(len(text))
        text = text[:cut] + noise(rng, 3) + text[cut + rng.choice([0, 1, 20]) :]
        data = bytearray(text.encode(rng.choice(["utf-8", "utf-16", "utf-16-be", "cp1252"]), "replace"))
        for _ in range(rng.choice([0, 0, 1, 5])):
            data[rng.randrange(len(data))] = rng.randrange(256)
        try:
            rows = read(bytes(data), kind).rows
        except Refusal:
            continue
        assert len(rows) > 1
        assert len(set(map(len, rows))) == 1


def test_a_file_past_its_limit_of_size_is_refused(tmp_path):
    (path := tmp_path / "large.txt").write_bytes(b"1" * ((1 << 20) + 1))
    with pytest.raises(Refusal, match="larger than the limit of 1 MB"):
        data_files.file_bytes(path, 1 << 20)
