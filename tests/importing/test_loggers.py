"""One made-up run, in the layouts of common loggers and as other programs and countries save it."""

import shlex

import numpy as np
import pytest

from gearxl._cells.values import CellError
from gearxl.core.errors import Refusal
from tests.importing.logs import figures, is_right, read
from tests.importing.samples import run
from tests.support import call

TORQUES, SPEEDS = [110, 190, 320, 260, 140, 90], [620, 880, 1240, 1180, 940, 560]
RIGHT = figures(np.full(6, 10 / 3600), np.array(TORQUES), np.array(SPEEDS))


def log(header, form):
    """In ``form``, t is the torque, k that in kN·m, n the speed, p the power in kW, s the second and i the row."""
    rows = [
        form.format(i=at, s=10 * at, t=torque, k=torque / 1000, n=speed, p=round(torque * speed * np.pi / 30e3, 4))
        for at, (torque, speed) in enumerate(zip(TORQUES, SPEEDS, strict=True))
    ]
    return "\n".join([header, *rows, ""])


PLAIN = log("time [s],torque [N·m],speed [rpm]", "{s},{t}.0,{n}")
AS_THEY_STAND = {
    "a phone's OBD app": log(
        "GPS Time, Device Time, GPS Speed (Meters/second),Engine RPM(rpm),Speed (OBD)(km/h),Torque(Nm),Power (kW)",
        "Wed Nov 18 14:32:{s:02} GMT+01:00 2020,18-Nov-2020 14:32:{s:02}.123,3,{n},40,{t},{p}",
    ),
    "one reading to a row": log(
        '"SECONDS";"PID";"VALUE";"UNITS"',
        '"{s}";"Engine RPM";"{n}";"rpm"\n"{s}.01";"Engine torque";"{t}";"N·m"\n"{s}.02";"Fan";"ON";""',
    ),
    "a simulator's columns": log("Time     RotSpeed   RotTorq\n(s)      (rpm)     (kN-m)", "  {s:.2f}  {n}   {k}"),
    "a clock for each channel": log("Time 1 - fast;Torque;Time 2 - slow;Speed\ns;Nm;s;rpm", "{s};{t};{s}.002;{n}"),
    "the same name for each clock": log("X_Value\tSpeed\tX_Value\tTorque\tComment", "{s}\t{n}\t{s}.002\t{t}"),
    "a wind turbine": log(
        "# Turbine: K1\n#\n# Date and time,Wind speed (m/s),LV ActivePower (kW),Rotor speed (RPM)",
        "2016-01-03 00:00:{s:02},5.3,{p},{n}",
    ),
    "a table of settings": log(
        "CH,Signal,Range,Span\nCH1,Torque,10V,500,-500\nCH2,Speed,10V,2000,0\nData\nNo.,Date&Time,CH1,CH2\n,,Nm,rpm",
        "{i},2025/01/07 10:00:{s:02},+ {t}.0,+ {n}.0",
    ),
    "units in the names": log("secs,Load_kNm,RotorRPM", "{s},{k},{n}"),
    "units in the cells": log("time,load,rate", "{s} s,{t} Nm,{n} rpm"),
    "a column of units": log("time,torque,unit,speed", "{s},{k},kNm,{n}"),
    "symbols": log("t_us,T [Nm],n [1/min],T [°C]", "{s}000000,{t},{n},60"),
    "a ruled header and a remark": log("time,torque,speed\n----,------,-----", "{s},{t},{n},checked"),
    "a unit in one cell": log("time,torque,speed", "{s},{t},{n}").replace(",110,", ",0.11 kNm,"),
    "milliwatts": log("time,power [mW],speed", "{s},{p}e6,{n}"),
    "a date and a clock as numbers": log("date,time,torque,speed", "20250301,1400{s:02},{t},{n}"),
    "statistics at the end": PLAIN + "Max,320,1240\nAverage,185,903\nEnd of log\n",
    "a counter within the second": log("time,sample,torque,speed", "{s},0,{t},{n}\n{s},1,{t},{n}"),
    "the channels' numbers under the units": log('Time,RPM,Torque\nsec,rpm,Nm\n"","1","2"', "{s},{n},{t}"),
    "each channel's start under the units": log(
        "Zeit CH=1\tMoment CH=2\tDrehzahl CH=3\ns\tNm\t1/min\n" + "\t".join(["14.03.2025 09:05"] * 3), "{s}\t{t}\t{n}"
    ),
    "a panel's archive, whose Time_ms is in millionths of a day": log(
        '"VarName";"TimeString";"VarValue";"Validity";"Time_ms"',
        '"Torque";"14.03.2025 09:05:{s:02}";{t};1;45730378{i}00\n"Speed";"14.03.2025 09:05:{s:02}";{n};1;45730378{i}00',
    ),
    "a historian's tags, one after the other": log("Tag,Timestamp,Value", "MILL1.TORQUE_NM,2025-03-14 09:05:{s:02},{t}")
    + log("", "MILL1.SPEED_RPM,2025-03-14 09:05:{s:02},{n}"),
    "a remark before the first sample": log("note,time,torque,rpm", ",{s},{t},{n}").replace("\n,0,", "\nstart,0,"),
    "a value beside its type": log("Time,Tag,Value type,Value", "{s},torque,1,{t}\n{s},speed,1,{n}"),
    "a name's end among the units": log("Mark,TIME,Engine speed,Engine torque\n,STAMP, /min, Nm", ",{s},{n},{t}"),
    "a mill is no million": log("time,Mill torque Nm,Mill RPM", "{s},{t},{n}"),
    "a drilling rig's units": log("Time,Top drive (kN・m),Rotary (c/min)", "{s},{k},{n}"),
}
WITH_THE_PRINTED_COMMAND = {
    "a fan's speed with its unit, and the engine's without": log(
        "Time (s),Fan speed (rpm),EngSpeed,Torque (Nm)", "{s},3{i}0,{n},{t}"
    ),
    "names that are no scales": log("time,Mill torque,Speed_E1", "{s},{t},{n}"),
    "a sensor's range in its name": log("time,Torque_1000Nm,rpm", "{s},{t},{n}"),
    "a unit at the start of a clock's name": log("ms_today,torque,rpm", "{s}000,{t},{n}"),
    "a stamp in several columns": "Minute,Second,torque,rpm\n"
    + "".join(f"{(at + 4) // 6},{(at + 4) % 6}0,{TORQUES[at]},{SPEEDS[at]}\n" for at in range(6)),
    "mean and peak": log(
        '"TOA5","rig","CR1000","123","OS"\n"TIMESTAMP","RECORD","Torq_Max","Torq_Avg","Spd_Avg"\n'
        '"TS","RN","kNm","kNm","RPM"\n"","","Max","Avg","Avg"',
        '"2025-01-01 00:00:{s:02}",{i},9.{i},{k},{n}',
    ),
    "two shafts": log(
        "Time\tGenSpeed\tRotSpeed\tRootMyb1\tRotTorq\n(s)\t(rpm)\t(rpm)\t(kN-m)\t(kN-m)", "{s}\t9{n}\t{n}\t{t}\t{k}"
    ),
    "a bare speed": log("Time,Speed,Engine Speed (rpm),Torque (Nm)", "{s},{i}8,{n},{t}"),
    "names without units": log("t,EngTorque,EngSpeed", "{s},{t},{n}"),
    "a unit among the settings": log("Torque unit: kNm\ntime,torque,speed", "{s},{k},{n}"),
    "a unit that is not known": log("time,torque,speed\ns,NEWTM,rpm", "{s},{t},{n}"),
    "a time that is not named": log("X,torque,speed", "{s},{t},{n}"),
    "a speed of the motor": log("time,torque,motor speed", "{s},{t},{n}"),
    "machines one after another": log("time,id,torque,speed", "{s},A,{k},{n}") + log("", "{s},B,{t},{n}"),
    "a machine on each day": log("time,Vehicle ID,torque,speed", "{s},1,{k},{n}") + log("", "9{s:02},2,{t},{n}"),
    "numbered machines in turn": log("time,WTG,torque,speed", "{s},7,{k},{n}\n{s},8,{t},{n}"),
    "other units later": log("time,torque,speed\ns,Nm,rpm", "{s},{t},{n}") + log("s,kNm,rpm", "1{s:02},{k},{n}"),
    "a comma of either kind": log("time;torque [kNm];speed", "{s};1,000;{n}"),
}
WITH_FLAGS = [
    (log("", "{s},{t},{n}"), ["--column", "time=#1", "--column", "torque [Nm]=#2", "--column", "speed=#3"]),
    (log("torque,speed", "{t},{n}"), ["--column", "time [10 s]=#row"]),
    (log("time,EngPercentTorque,rpm", "{s},{k},{n}"), ["--column", "torque [1000.0 Nm]=EngPercentTorque"]),
    (
        log("time,torque [Nm],speed\ns,lb-ft,Hz", "{s},{k},{n}"),
        ["--column", "torque [kNm]=torque", "--column", "speed [rpm]=speed"],
    ),
    (log("time,input torque,CH1,speed", "{s},5,{t},{n}"), ["--column", "torque=CH1"]),
    (log("time,torque,speed", "00:{s:02}:00,{t},{n}"), ["--column", "time [mm:ss:ff]=time"]),
    (log("time,torque,speed", "0:{s:02},{t},{n}"), ["--column", "time [mm:ss]=time"]),
    (log("0,0,0\ntime,torque,speed", "{s},{t},{n}"), ["--header-row", "2"]),
    (log("time,torque,speed\n900,5,5\n901,5,5", "{s},{t},{n}") + "0,1,1\n", ["--skip-rows", "2-3,10-"]),
]


@pytest.mark.parametrize("name", AS_THEY_STAND)
def test_it_is_read_as_it_stands_from_a_file_and_from_a_paste(name, tmp_path):
    history = read(tmp_path, AS_THEY_STAND[name])
    assert is_right(history, *RIGHT), history.notes
    assert not history.warnings
    pasted = call("LOAD_SPECTRUM", [[line] for line in AS_THEY_STAND[name].splitlines()])
    assert not isinstance(pasted, CellError), pasted.cause
    assert figures(*np.array(pasted[1:]).T) == pytest.approx(RIGHT, rel=0.01)


@pytest.mark.parametrize("name", WITH_THE_PRINTED_COMMAND)
def test_the_refusal_prints_a_command_that_reads_it(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(Refusal):
        read(tmp_path, WITH_THE_PRINTED_COMMAND[name])
    words = shlex.split(run("history", "run.csv", "-o", "my drive.xlsx", "--force").output.splitlines()[-1])
    assert words[:7] == ["gearxl", "import", "history", "run.csv", "-o", "my drive.xlsx", "--force"]
    right = (RIGHT[0], 1000) if "comma" in name else RIGHT
    assert is_right(read(tmp_path, WITH_THE_PRINTED_COMMAND[name], *words[7:]), *right)


@pytest.mark.parametrize(("text", "flags"), WITH_FLAGS, ids=[" ".join(flags) for _, flags in WITH_FLAGS])
def test_flags_beat_the_file(text, flags, tmp_path):
    assert is_right(history := read(tmp_path, text, *flags), *RIGHT)
    assert not history.warnings


@pytest.mark.parametrize("code", ["-999.25", "9999", "8191.875", "3276.7", "65535", "-32768", "8128"])
def test_a_fault_code_gives_a_warning_until_it_is_named(code, tmp_path):
    text = f"{PLAIN}60,100,{code}\n"
    assert any(f"--missing={code}" in warning for warning in read(tmp_path, text).warnings)
    assert is_right(read(tmp_path, text, "--missing", code), *RIGHT)


def test_segments_whose_time_starts_again_are_joined(tmp_path):
    assert is_right(read(tmp_path, PLAIN * 3), 3 * RIGHT[0], RIGHT[1])


def test_a_slow_channel_is_held_but_not_through_a_long_silence(tmp_path):
    rows = [f"{at},{100 + at % 7},{'' if at % 10 or 100 < at < 300 else 600}" for at in range(400)]
    history = read(tmp_path, "\n".join(["time,torque,speed", *rows]))
    assert len(history.warnings) == 1
    assert "empty torque or speed" in history.warnings[0]
    assert 2400 < figures(*np.array(history.rows[1:]).T)[0] < 2600  # 200 s, and 5 steps of 10 s more, at 10 rev/s


def test_unknown_names_are_listed_and_a_torque_of_another_shaft_is_doubted(tmp_path):
    with pytest.raises(Refusal, match=r'Row 2 was taken as the header\. The headers are: "a", "b" and "c"'):
        read(tmp_path, log("Rig 4\na,b,c", "{s},{t},{n}"))
    assert "one shaft" in read(tmp_path, log("time,RotTorq (Nm),GenSpeed (rpm)", "{s},{t},{n}")).warnings[0]


SAVED = {
    **{name: PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    **{repr(end): PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n", ",,,\r\n", "  \n")},
    **{repr(mark): PLAIN.replace(",", mark) for mark in (";", "\t", "|", " , ", "   ", " ")},
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "Excel's separator line": "sep=;\n" + PLAIN.replace(",", ";"),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in PLAIN.splitlines()),
    "thousands": PLAIN.replace("1240", '"1,240"').replace("1180", '"1,180"'),
    "a title and a margin": "".join(f",{line}\n" for line in ["Run 7,,", ",,", *PLAIN.splitlines(), ",,"]),
    "upper case": PLAIN.upper().replace("[S]", "[s]"),
    "no last line end": PLAIN.rstrip(),
    "DOS end mark": PLAIN + "\x1a",
    "a wrapped header": PLAIN.replace("torque [N·m]", '"torque\n[N·m]"'),
}


@pytest.mark.parametrize("name", SAVED)
def test_each_way_of_saving_gives_the_same_spectrum(name, tmp_path):
    history = read(tmp_path, SAVED[name])
    assert (history.rows, history.warnings) == (read(tmp_path, PLAIN).rows, [])


@pytest.mark.parametrize("other", ["Engine reference torque (Nm)", "EngineTorqueMode"])
def test_a_torque_in_percent_is_asked_for_before_one_that_is_not_measured(other, tmp_path):
    content = log(f"time,rpm,{other},ActualEnginePercentTorque", "{s},{n},650,{t}")
    with pytest.raises(Refusal, match=r"say what 1 stands for.*=ActualEnginePercentTorque"):
        read(tmp_path, content)
    assert is_right(read(tmp_path, content, "--column", "torque [1 Nm]=ActualEnginePercentTorque"), *RIGHT)


def test_settings_over_a_blank_column_of_time_are_no_samples(tmp_path):
    content = log("Samples,6,6\nTraceName,Torque,Speed\nBlockSize,6,6\nVUnit,kNm,rpm\nRate,0.1,0.1", ",{k},{n}")
    history = read(tmp_path, content, "--column", "time [10 s]=#row")
    assert is_right(history, *RIGHT)
    assert not history.warnings


def test_one_of_several_values_to_a_tag_is_not_chosen(tmp_path):
    with pytest.raises(Refusal, match=r"The headers are.*Min value"):
        read(tmp_path, log("Time,Tag,Min value,Max value", "{s},torque,1,{t}\n{s},speed,1,{n}"))


def test_rows_with_durations_are_not_offered_as_a_steady_log(tmp_path):
    with pytest.raises(Refusal, match="a duty cycle already") as refused:
        read(tmp_path, log("Duration (s),torque,rpm", "{t},{t},{n}"))
    assert not refused.value.options


@pytest.mark.parametrize(
    ("header", "form", "words"),
    [
        ("time,Speed,Power,Cadence", "{s},25.{i},{t},{n}", '"Power" in kW and "Speed" in rpm, which is only a guess'),
        ("time,Speed,Power [W],Cadence", "{s},25.{i},{t},{n}", 'from "Speed" in rpm, which is only a guess'),
        ("time,torque [Nm],speed [rpm],Watts", "{s},{t},{n},{p}", '"Watts" of history is 0.001 times'),
        ("time,torque,speed,power [kW]", "{s},{k},{n},{p}", '"power [kW]" of history is 1000 times'),
    ],
)
def test_a_unit_that_is_guessed_or_belied_gives_a_warning(header, form, words, tmp_path):
    (warning,) = read(tmp_path, log(header, form)).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("header", "form", "flags"),
    [
        ("no.,time,power,speed", "{i},{s},{p},{n}", ()),
        ("time,power [kW],RPM,oil", "{s},{p},{n},60", ()),
        ("time,power,speed,oil", "{s},{p},{n},60", ("--column", "power [kW]=power", "--column", "speed [rpm]=speed")),
        ("time,torque [kNm],speed,power [kW]", "{s},{k},{n},{p}", ()),
        ("time,torque,speed,heater power [kW]", "{s},{t},{n},0.5", ()),
        ("time,torque,speed,power [kW]", "{s},{t},{n},0", ()),
    ],
)
def test_a_sound_log_with_a_power_gives_no_warning(header, form, flags, tmp_path):
    history = read(tmp_path, log(header, form), *flags)
    assert is_right(history, *RIGHT)
    assert not history.warnings


def test_two_swapped_samples_are_sorted_but_a_late_one_is_refused(tmp_path):
    rows = [f"{at},{100 + at},{900 - at}" for at in range(40)]

    def spectrum(order):
        return read(tmp_path, "\n".join(["time,torque,speed", *(rows[at] for at in order), ""])).rows

    assert spectrum([0, 1, 3, 2, *range(4, 40)]) == spectrum(range(40))
    with pytest.raises(Refusal, match="runs backward"):
        spectrum([0, 1, *range(3, 40), 2])
