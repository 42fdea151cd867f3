"""Dicts and earlier results stand for files, and give what the files give."""

import datetime
import pickle
import tomllib

import pytest

import heatplan

QUICK = {"history": "history.csv", "heat_model": "ar", "price_model": "ar", "scenarios": 4}


@pytest.fixture
def plant(town):
    return tomllib.loads((town / "plant.toml").read_text())


def test_a_dict_plans_like_its_file(plant):
    expected = heatplan.plan("plant.toml", day="2026-01-14", **QUICK).summary
    del plant["format"]
    plant["boiler"]["gas"]["start_cost"] = None
    assert heatplan.plan(plant, day="2026-01-14", **QUICK).summary == expected


def test_a_fault_in_a_dict_is_quoted_and_any_name_stays_a_name(plant):
    plant["heat_pump"]['a.b "ø"]\n'] = {"heat_max_mw": 1, "kop": 3}
    with pytest.raises(heatplan.InputError, match=r"(?s)<plant dict>:\d+: .*kop = 3.*`cop`"):
        heatplan.check(plant)


def test_a_result_binds_the_next_plan_like_its_folder(town, command, tmp_path):
    today = heatplan.plan("plant.toml", day="2026-01-13", out=tmp_path / "today", **QUICK)
    text = today.files["state.toml"].replace("2026-01-13T23:00:00Z", "2026-01-13T09:45:00")
    (tmp_path / "now.toml").write_text(text)
    state = tomllib.loads(text)
    assert state["time"] == datetime.datetime.fromisoformat("2026-01-13T09:45")
    expected = command(
        "plan plant.toml --history history.csv --heat-model ar --price-model ar --scenarios 4"
        f" --day 2026-01-14 --state {tmp_path}/now.toml --commitments {tmp_path}/today --json"
    )
    assert "commitments-1" in expected["provenance"]["inputs"]
    for earlier in [
        today,
        [pickle.loads(pickle.dumps(today))],
        heatplan.report(tmp_path / "today"),
    ]:
        found = heatplan.plan(
            "plant.toml", day="2026-01-14", state=state, commitments=earlier, **QUICK
        )
        assert found.summary == expected


def test_a_run_goes_on_from_the_state_that_a_result_ends_in(town, tmp_path):
    first = heatplan.simulate("plant.toml", period="2026-01-13..2026-01-13", out=tmp_path, **QUICK)
    of_result, of_file, afresh = (
        heatplan.plan("plant.toml", day="2026-01-14", state=state, **QUICK).summary
        for state in (first, tmp_path / "state.toml", None)
    )
    assert of_result == of_file and of_result["expected_cost"] != afresh["expected_cost"]


@pytest.mark.parametrize(("keyword", "cause"), [("state", "no state"), ("commitments", "a plan")])
def test_a_result_of_another_kind_is_refused(town, keyword, cause):
    other = {keyword: heatplan.check("plant.toml")}
    with pytest.raises(heatplan.InputError, match=f"{keyword}: .*{cause}"):
        heatplan.plan("plant.toml", day="2026-01-14", **other, **QUICK)


def test_fitted_coefficients_come_back_as_a_result_or_a_dict(history):
    day = {"history": history, "day": "2026-01-15", "scenarios": 4}
    fitted = heatplan.scenarios(**day, heat_model="ar", price_model="ar")
    for given in [fitted, fitted.summary["ar_coefficients"]]:
        assert heatplan.scenarios(**day, ar_coefficients=given).fan.equals(fitted.fan)
    still = {"heat": {"coefficients": [1, 0, 0, 0], "sigma": 0}}
    plan = heatplan.plan(
        "plant.toml", **day, preset="paper", ar_coefficients=still, show_scenarios=2
    )
    assert plan.tables["scenario-2"]["heat_demand_mw"].nunique() == 1
