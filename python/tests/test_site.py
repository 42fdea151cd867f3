"""A replan and a site give in Python what they give at the command line."""

import datetime

import pytest

import heatplan

pytestmark = pytest.mark.filterwarnings("ignore::heatplan.HeatplanWarning")


def test_a_plans_result_binds_a_replan(town):
    quick = {"history": "history.csv", "preset": "paper", "scenarios": 3}
    plan = heatplan.plan("plant.toml", day="2026-01-15", **quick)
    units = {"straw": {"on": True, "heat_mw": 9}, "engine": {"on": False}}
    units["air"] = {"out_until": "2026-01-16T00:00:00"}
    state = {"format": 1, "time": "2026-01-15T14:10:00", "unit": units}
    state["storage"] = {"tank": {"level_mwh": 90}}
    again = heatplan.replan("plant.toml", state=state, commitments=plan, **quick)
    assert list(again.schedule["air.heat_mw"]) == [0] * 10


def test_a_site_runs_and_a_failed_task_is_an_error(tmp_path, command):
    heatplan.init(tmp_path, example="site")
    (tmp_path / "inbox/history.csv").rename(tmp_path / "history.csv")
    with pytest.raises(heatplan.HeatplanError, match="no data yet"):
        heatplan.run(tmp_path)
    (tmp_path / "history.csv").rename(tmp_path / "inbox/history.csv")
    done = heatplan.run(tmp_path, now=datetime.datetime(2026, 1, 14, 10, 35)).summary["done"]
    assert [entry["task"] for entry in done] == ["fetch", "bid", "release", "replan"]
    again = heatplan.rerun(tmp_path, "2026-01-15-bid-1")
    assert again.summary == command(f"rerun {tmp_path} 2026-01-15-bid-1 --json")
