"""The two reliability templates give the worked values, and follow their inputs."""

import pytest

from tests.templates.made import changed


def values(name, **changes):
    result = changed(name, changes)
    return lambda defined: result.value(f"Result_{defined}")


def test_the_worked_wear_values():
    value = values("wear-reliability")
    assert value("Beta") == pytest.approx(2.57470, abs=1e-5)
    gears = [value(name) for name in ("Pinion_Teeth", "Gear_Teeth", "Sliding", "Contact_Ratio", "Nominal_Depth")]
    assert gears == pytest.approx([22.7084, 216.950, -2.96929, 1.75288, 0.0170911], rel=1e-5)
    assert value("Sampled_Probability") == pytest.approx(value("Probability"), rel=0.03)
    assert [value("Breitung"), value("Hohenbichler")] == pytest.approx([value("Sampled_Probability")] * 2, rel=0.015)
    assert value("Status") == "OK"


def test_a_profile_shift_lessens_the_wear():
    value, before = values("wear-reliability", Mean_x=0.3), values("wear-reliability")
    assert value("Nominal_Depth") == pytest.approx(0.00710199, rel=1e-5)
    assert value("Beta") > before("Beta") + 1
    assert value("Article_Beta") > before("Article_Beta") + 1


def test_the_worked_bending_values():
    value = values("bending-reliability")
    assert [value("Stress"), value("Beta"), value("Table_Beta")] == pytest.approx([138.369, 6.04526, 2.62017], rel=5e-6)
    assert [row[0] for row in value("Printed_Model_2")] == pytest.approx([0.996079, 0.994727, 0.995915], abs=1e-6)
    assert value("By_Sd") == pytest.approx(-0.0374, abs=5e-5)
    assert (value("Failures"), value("Upper")) == (0, pytest.approx(1 - 0.025**1e-5))
    assert value("Sampled_Probability") == pytest.approx(value("Probability"), rel=0.1, abs=0)
    assert value("Status") == "OK"


def test_the_variations_against_first_order_moments():
    value = values("bending-reliability")
    covs = 15 / 283.92, 0.01 / 1.25, 0.01 / 1.05, 0.05 / 35
    assert value("Torque_Sd") == pytest.approx(138.369 * sum(cov**2 for cov in covs) ** 0.5, rel=0.03)
    assert value("Weibull_Model_1") == pytest.approx(2.718282 ** -((138.369 * 1.05 / 210) ** 3), abs=0.015)


def test_more_torque_lowers_the_bending_reliability():
    value = values("bending-reliability", Mean_T1=380.0)
    assert value("Beta") < 2
    assert value("Failures") / 100_000 == pytest.approx(value("Probability"), rel=0.05)
