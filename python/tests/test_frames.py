"""Frames go in and out with their time zones and every digit."""

import numpy as np
import pandas as pd
import pytest

import heatplan

DAY = {"day": "2026-01-14", "heat_model": "ar", "price_model": "ar", "scenarios": 4}


@pytest.mark.parametrize(
    "shape",
    [
        lambda frame: frame,
        lambda frame: frame.tz_convert("America/New_York").rename_axis(None),
        lambda frame: frame.reset_index(),
        lambda frame: frame.convert_dtypes().rename_axis("stamp"),
        lambda frame: [frame[name] for name in frame],
    ],
)
def test_any_usual_shape_of_history_is_the_same_history(history, shape):
    untouched = history.copy()
    found = heatplan.plan("plant.toml", history=shape(history), **DAY).summary
    assert found == heatplan.plan("plant.toml", history="history.csv", **DAY).summary
    pd.testing.assert_frame_equal(history, untouched)


def test_times_without_a_zone_are_the_plants_with_a_warning(history):
    with pytest.warns(heatplan.HeatplanWarning, match="read in Europe/Copenhagen"):
        found = heatplan.plan("plant.toml", history=history.tz_localize(None), **DAY).summary
    found["warnings"] = [text for text in found["warnings"] if "read in Europe" not in text]
    found["warning_details"] = [w for w in found["warning_details"] if w["code"] != "file_reading"]
    assert found == heatplan.plan("plant.toml", history=history, **DAY).summary


def test_an_index_means_what_a_column_of_its_name_means():
    for name in ["TimeUTC", "interval_end"]:
        times = pd.date_range("2026-01-14 01:00", periods=24, freq="h", name=name)
        frame = pd.DataFrame({"price_eur_mwh": range(24)}, index=times)
        found = heatplan.import_(frame, timezone="Europe/Berlin").history
        assert found["time"][0].hour == {"TimeUTC": 2, "interval_end": 0}[name]


def test_numbers_keep_every_digit_over_a_clock_change():
    times = pd.date_range("2025-10-26", periods=25, freq="h", tz="Europe/Berlin", name="time")
    random = np.random.default_rng(1)
    prices = random.normal(size=25) * 10.0 ** random.integers(-8, 3, size=25)
    frame = pd.DataFrame({"price_eur_mwh": prices, "holiday": True}, index=times)
    back = heatplan.import_(frame, timezone="Europe/Berlin").history
    assert list(back["time"]) == list(times) and str(back["time"].dt.tz) == "Europe/Berlin"
    assert list(back["price_eur_mwh"]) == list(prices) and set(back["holiday"]) == {1}


def test_a_frames_zone_sets_the_local_day(history):
    fan = heatplan.scenarios(history=history.tz_convert("Europe/Helsinki"), **DAY).fan
    assert fan["time"][0].isoformat() == "2026-01-14T00:00:00+02:00"


def test_a_drawn_fan_plans_like_its_file(history, tmp_path):
    drawn = heatplan.scenarios(history=history, out=tmp_path / "fan.csv", **DAY)
    expected = heatplan.plan("plant.toml", fan=tmp_path / "fan.csv").summary
    for fan in [drawn, drawn.fan, drawn.fan.set_index(["scenario", "time"])]:
        assert heatplan.plan("plant.toml", fan=fan).summary == expected


def test_any_forecaster_can_drive_a_plan(history):
    def fan(price):
        day = history.loc["2026-01-14"].assign(price_eur_mwh=price, probability=0.5)
        return pd.concat({"mild": day, "cold": day.assign(heat_demand_mw=25.0)}, names=["scenario"])

    dear, free = (heatplan.plan("plant.toml", fan=fan(price)).summary for price in (900.0, -50.0))
    assert dear["scenarios"] == 2 and max(free["position_mw"]) < 0 < max(dear["position_mw"])


def test_scenarios_keep_their_labels_and_an_odd_fan_is_doubted(history):
    day = history.tz_convert("UTC").loc["2026-01-14"].assign(probability=0.5)
    odd = day.assign(heat_demand_mw=25000.0, price_eur_mwh=9000.0)
    for labels in [["low", "high"], [7, 0]]:
        fan = pd.concat([day, odd], keys=labels, names=["scenario"])
        plan = heatplan.plan("plant.toml", fan=fan, seed=1)
        assert list(plan.scenarios["scenario"]) == labels
    for doubt in ["heat_demand_kw", "price of 9000", "starts at 01:00", "no effect beside --fan"]:
        assert any(doubt in warning for warning in plan.warnings), doubt


def test_a_fault_in_a_frame_is_placed(history):
    broken = history.astype(object)
    broken.iloc[9, 0] = "many"
    with pytest.raises(heatplan.InputError, match=r"<history frame 1>:11: .*many"):
        heatplan.check("plant.toml", history=broken)
    with pytest.raises(heatplan.InputError, match="<history frame 1>"):
        heatplan.check("plant.toml", history=history.reset_index(drop=True))


def test_a_packed_register_is_imported_to_parquet(tmp_path):
    times = pd.date_range("2025-01-13", periods=3, freq="h", tz="UTC")
    meter, out = tmp_path / "meter.json.gz", tmp_path / "heat.parquet"
    pd.DataFrame({"Q": [100, 2100, 5100]}, index=times).to_json(meter, date_format="iso")
    found = heatplan.import_(meter, as_="heat_demand_mw", unit="kWh", energy="register", out=out)
    assert found.history["heat_demand_mw"].tolist() == [2, 3]
    assert heatplan.import_(out).history.equals(found.history)
