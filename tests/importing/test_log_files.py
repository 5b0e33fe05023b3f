"""Loggers' files. A long one, which is read as arrays, must give what the row reader gives for a short one."""

import datetime

import numpy as np
import pytest

from gearxl._importing import histories, log_files
from gearxl._importing.options import Options
from gearxl.core.errors import Refusal

COUNT = 1500
START = datetime.datetime(2025, 3, 31, 23, 50)
RNG = np.random.default_rng(5)
# The first lines are at rest, and so tell nothing of the units' sizes or the decimal mark.
TORQUES, SPEEDS = (np.round(RNG.normal(mean, mean / 4, COUNT), 2) * (np.arange(COUNT) > 1200) for mean in (900, 1400))


def lines(form="{at},{torque:g},{speed:g}", header="time [s],torque [Nm],speed [rpm]"):
    samples = enumerate(zip(TORQUES, SPEEDS, strict=True))
    return [header] + [
        form.format(
            at=at, ms=1000 * at, moment=START + datetime.timedelta(seconds=at), torque=t, kilo=t / 1000, speed=n
        )
        for at, (t, n) in samples
    ]


def decimal_commas(texts):
    return [text.replace(".", ",") for text in texts]


@pytest.fixture(params=["short", "long"])
def read(request, tmp_path, monkeypatch):
    if request.param == "long":
        monkeypatch.setattr(log_files, "_SHORT_LINES", 1200)
        monkeypatch.setattr(log_files, "MOST_ODD_LINES", 1300)

    def run(texts, end="\n", encoding="utf-8", last=True, shaft="", **options):
        (path := tmp_path / "run.csv").write_bytes((end.join(texts) + end * last).encode(encoding))
        return histories.read_file(path, Options(**options), shaft=shaft, classes=8, longest_step=None)

    return run


def assert_whole(history, less=()):
    kept = np.setdiff1d(np.arange(COUNT), less)
    hours, torques, speeds = np.array(history.rows[1:]).T
    assert hours.sum() * 3600 == pytest.approx(len(kept))
    assert hours @ speeds * 3600 == pytest.approx(SPEEDS[kept].sum())
    assert torques.max() == pytest.approx(TORQUES[kept].max(), rel=0.011)


@pytest.mark.parametrize(
    "texts",
    [
        lines(),
        lines("{moment:%Y-%m-%dT%H:%M:%S.%f}+02:00,{torque:g},{speed:g}", "timestamp,torque,speed"),
        lines('"{moment:%m/%d/%Y %I:%M:%S %p}","{torque:g}","{speed:g}"', '"Time","Torque","Speed"'),
        decimal_commas(lines("{moment:%d/%m/%Y};{moment:%X};{speed:g};{torque:g};", "Datum;Zeit;Drehzahl;Drehmoment;")),
        [
            "Rig 4",
            "",
            "t\tstate\toil temp\ttorque\tspeed",
            *lines("{ms}\tRUN\t61.5\t{kilo:.8g}\t{speed:g}", "ms\t\t°C\tkNm\t1/min"),
        ],
        lines("{at:8} {torque:10.2f} {speed:10.2f}", "# time torque speed"),
        lines("{moment:%Y-%m-%d %X}   {torque:10.2f}   {speed:10.2f}", "time stamp   output torque   output speed"),
        lines("{at}, {torque:.6e}, {speed:g}, 7", "time, torque, speed, channel 4"),
    ],
    ids=range(8),
)
def test_layouts(read, texts):
    assert_whole(history := read(texts))
    assert history.warnings == []


@pytest.mark.parametrize(("end", "encoding"), [("\r\n", "utf-8-sig"), ("\r", "cp1252"), ("\r\n", "utf-16")])
def test_line_ends_and_encodings(read, end, encoding):
    assert_whole(read(lines(header="time [s],torque [N·m],speed [rpm]"), end, encoding, last=False))


def test_lines_that_are_no_data_and_numbers_that_are_not_plain(read):
    texts = lines()
    texts[1402] = f'1401,"{TORQUES[1401]} Nm",{SPEEDS[1401]}'
    texts[1350:1350] = ["", texts[0], "# logger restarted"]
    assert_whole(history := read(texts))
    assert history.warnings == []
    assert 'Line 1353 is not data: "# logger restarted"' in history.notes


def test_rows_that_end_before_a_slow_channel_are_plain_lines(read):
    texts = ["time,torque,speed", *(f"{at},100" if at % 3 else f"{at},100,600" for at in range(COUNT))]
    assert read(texts).rows[1:] == [pytest.approx([COUNT / 3600, 100, 600])]


def test_blanks_gaps_and_a_cut_last_line_are_reported(read):
    texts = lines()
    texts[1301], texts[1303], texts[-1] = "1300,,5", "1302,NaN,NaN", "1499,87"
    del texts[1401:1431]
    assert_whole(history := read(texts, last=False), less=[1300, 1302, 1499, *range(1400, 1430)])
    for words in ("row 1471 of history, the last, is cut", "1 gap, after row 1401: 30 s", "2 rows with an empty"):
        assert any(words in warning for warning in history.warnings)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1333,OVER,900", 'torque in row 1335 of history is the text "OVER"'),
        ("1333,inf,900", "torque in row 1335"),
        ("1333,850,91334,870,900", "row 1335 of history has 5 values"),
        ("1333,850", "row 1335 of history has 2 of 3 values"),
        ("12,850,900", "time runs backward by 1320 s in row 1335"),
    ],
)
def test_a_bad_line_is_refused_by_its_number(read, line, words):
    texts = lines()
    texts[1334] = line
    with pytest.raises(Refusal, match=words):
        read(texts)


def test_a_fault_code_is_left_out_when_it_is_named(read):
    texts = lines()
    texts[1301], texts[1303] = "1300,-99999.0,5", "1302,1.#INF,5"
    assert_whole(read(texts, missing=["-99999", "1.#INF"]), less=[1300, 1302])


def test_options_name_the_columns_and_the_shaft(read):
    texts = lines("{at},{kilo:.8g},{speed:g}", "t,CH1,speed")
    with pytest.raises(Refusal, match='--column "LABEL'):
        read(texts)
    assert_whole(history := read(texts, shaft="input", columns=["torque [kNm]=CH1"]))
    assert history.rows[0] == ["time [h]", "input torque [N·m]", "input speed [rpm]"]
