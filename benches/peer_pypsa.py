"""Rolls the town plant with PyPSA, knowing each day: PLANT HISTORY FIRST_DAY LAST_DAY.

It states only the keys that the town plant uses.
"""

import json
import logging
import sys
import tomllib
from typing import Any

import numpy as np
import pandas as pd
import pypsa

PLENTY_MW = 1000.0


def switching(unit: dict[str, Any]) -> dict[str, Any]:
    if "heat_min_mw" not in unit:
        return {}
    on = unit.get("initial", {}).get("on", False)
    return {
        "committable": True,
        "p_min_pu": unit["heat_min_mw"] / unit["heat_max_mw"],
        "start_up_cost": unit["start_cost"],
        "min_up_time": unit["min_up_h"],
        "min_down_time": unit["min_down_h"],
        "up_time_before": 100 if on else 0,
        "down_time_before": 0 if on else 100,
    }


def conversion(
    kind: str, unit: dict[str, Any], plant: dict[str, Any], data: Any
) -> tuple[Any, Any]:
    """A unit's net power and running cost, each per heat."""
    if kind in ("boiler", "back_pressure"):
        power = unit.get("power_to_heat", 0.0)
        fuel = (1 + power) / unit["efficiency" if kind == "boiler" else "total_efficiency"]
        return power, unit["heat_cost"] + fuel * plant["fuel"][unit["fuel"]]["price"]
    efficiency = unit["cop" if kind == "heat_pump" else "efficiency"]
    if isinstance(efficiency, dict):
        inputs, outputs = zip(*efficiency["curve"], strict=True)
        efficiency = pd.Series(np.interp(data[efficiency["column"]], inputs, outputs), data.index)
    return -1 / efficiency, unit["heat_cost"] + sum(unit["power_taxes"].values()) / efficiency


def network_of(plant: dict[str, Any], data: Any) -> Any:
    network: Any = pypsa.Network(snapshots=data.index)
    network.add("Bus", ["heat", "power", "source"])
    network.add("Load", "demand", bus="heat", p_set=data["heat_demand_mw"])
    for name, bus, least, most, cost in [
        ("market", "power", -1, 1, data["price_eur_mwh"]),
        ("unserved", "heat", 0, 1, plant["heat"]["unserved_cost"]),
        ("surplus", "heat", -1, 0, -plant["heat"]["surplus_cost"]),
        ("source", "source", 0, 1, 0),
    ]:
        limits = {"p_nom": PLENTY_MW, "p_min_pu": least, "p_max_pu": most}
        network.add("Generator", name, bus=bus, marginal_cost=cost, **limits)
    for kind in ("heat_pump", "electric_boiler", "boiler", "back_pressure"):
        for name, unit in plant[kind].items():
            power, cost = conversion(kind, unit, plant, data)
            ends = {"bus0": "source", "bus1": "heat", "bus2": "power", "efficiency2": power}
            size = unit["heat_max_mw"]
            network.add("Link", name, p_nom=size, marginal_cost=cost, **ends, **switching(unit))
    for name, store in plant["storage"].items():
        network.add(
            "StorageUnit",
            name,
            bus="heat",
            p_nom=store["discharge_max_mw"],
            p_min_pu=-store["charge_max_mw"] / store["discharge_max_mw"],
            max_hours=store["capacity_mwh"] / store["discharge_max_mw"],
            standing_loss=store["loss_per_h"],
            state_of_charge_initial=store["initial_mwh"],
        )
    return network


def cost_of(network: Any) -> float:
    total = 0.0
    for kind, flows in [("Generator", network.generators_t.p), ("Link", network.links_t.p0)]:
        total += (flows * network.get_switchable_as_dense(kind, "marginal_cost")).sum().sum()
    for name, link in network.links[network.links.committable].iterrows():
        on = np.r_[link.up_time_before > 0, network.links_t.status[name].round()]
        total += link.start_up_cost * (np.diff(on) > 0).sum()
    return float(total)


def main() -> None:
    logging.disable(logging.WARNING)
    plant_path, history_path, first, last = sys.argv[1:]
    with open(plant_path, "rb") as file:
        plant = tomllib.load(file)
    data = pd.read_csv(history_path, index_col="time", parse_dates=True).tz_localize(None)[
        first:last
    ]
    network = network_of(plant, data)
    before = network.links[["up_time_before"]].copy()
    options = {"output_flag": False, "threads": 1}
    network.optimize.optimize_with_rolling_horizon(
        horizon=24,
        solver_name="highs",
        solver_options=options,
        io_api="direct",
        include_objective_constant=False,
    )
    network.links["up_time_before"] = before["up_time_before"]
    print(json.dumps({"days": len(data) // 24, "realised_cost": cost_of(network)}))


if __name__ == "__main__":
    main()
