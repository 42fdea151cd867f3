"""Compare `heatplan system` with PyPSA on cost, time and memory.

Two cases: one Danish year of dispatch, and the expansion in system_reduced.toml. Each program
runs in a process of its own, on one thread, from the input files to the optimum and its prices.

    python3 -m venv target/peers && target/peers/bin/pip install pypsa
    target/peers/bin/python benches/system_pypsa.py target/release/heatplan

The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import logging
import os
import subprocess
import sys
import time
import tomllib
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
SHARED = HERE.parent.parent / "shared"
REDUCED = HERE / "system_reduced.toml"
COST_TOLERANCE = 1e-4
DISPATCH_SPEED_UP = 5.0
DISPATCH_MEMORY_SHARE = 0.25

Keys = dict[str, Any]


def optimise(network: Any, extra: Any = None) -> float:
    """Solve with HiGHS, handing the model over in memory, which is PyPSA's fastest way."""
    status = network.optimize(
        solver_name="highs",
        io_api="direct",
        extra_functionality=extra,
        include_objective_constant=False,
        solver_options={"threads": 1, "output_flag": False},
    )
    if status != ("ok", "optimal"):
        raise RuntimeError(f"PyPSA ended with {status}")
    return float(network.objective)


def pypsa_dispatch() -> float:
    """The Danish year's variable cost plus the value of its shed demand."""
    import pandas as pd
    import pypsa

    def table(name: str) -> Any:
        return pd.read_csv(SHARED / "data/denmark-2019" / f"{name}.csv", index_col=0)

    load, availability, fuels = table("load"), table("availability"), table("fuels")
    parameters = table("parameters")["value"]
    fuel_cost = fuels.price_eur_per_mwh + fuels.co2_t_per_mwh * parameters["co2_tax"]
    network = pypsa.Network()
    network.set_snapshots(load.index)
    network.add("Bus", ["power", "heat", "fuel"])
    network.add("Generator", "fuel", bus="fuel", p_nom=1e6)
    for bus in ["power", "heat"]:
        demand = load[f"{bus}_mw"]
        network.add("Load", bus, bus=bus, p_set=demand)
        network.add(
            "Generator",
            f"shed {bus}",
            bus=bus,
            p_nom=demand.max(),
            p_max_pu=demand / demand.max(),
            marginal_cost=parameters[f"willingness_to_pay_{bus}"],
        )
    for name, row in table("generators").fillna(0).iterrows():
        cost = row.other_cost_eur_per_mwh + row.fuel_mwh_per_mwh * fuel_cost.get(row.fuel, 0)
        ratio = row.power_to_heat
        plant = {"p_nom": row.capacity_mw, "marginal_cost": cost}
        if row.kind == "backpressure":
            buses = {"bus0": "fuel", "bus1": "power", "bus2": "heat"}
            network.add("Link", name, **buses, efficiency2=1 / ratio, **plant)
        elif row.kind == "heat_pump":
            plant = {"p_nom": -ratio * row.capacity_mw, "marginal_cost": -cost / ratio}
            network.add("Link", name, bus0="power", bus1="heat", efficiency=-1 / ratio, **plant)
        else:
            share = availability[row.profile] if row.profile else 1.0
            network.add("Generator", name, bus=row.kind, p_max_pu=share, **plant)
    for name, row in table("storage").iterrows():
        network.add(
            "StorageUnit",
            name,
            bus="heat",
            p_nom=row.discharge_mw,
            p_min_pu=-row.charge_mw / row.discharge_mw,
            max_hours=row.energy_mwh / row.discharge_mw,
            efficiency_store=row.charge_efficiency,
            efficiency_dispatch=row.discharge_efficiency,
            standing_loss=row.self_discharge_per_hour,
            cyclic_state_of_charge=True,
        )
    return optimise(network)


class Expansion:
    """The keys that system_reduced.toml uses, as PyPSA's components."""

    def __init__(self) -> None:
        import pandas as pd
        import pypsa

        self.study = study = tomllib.loads(REDUCED.read_text())
        self.step = study["step_hours"]
        hourly = pd.concat([pd.read_csv(HERE / p, index_col=0) for p in study["profiles"]], axis=1)
        self.profiles = hourly.groupby((hourly.index - 1) // self.step).mean()
        self.network = network = pypsa.Network()
        network.set_snapshots(self.profiles.index)
        network.snapshot_weightings.loc[:, :] = self.step
        for name, keys in study["carrier"].items():
            network.add("Bus", name)
            network.add("Load", name, bus=name, p_set=self.scaled(keys, "demand"))
            network.add("Generator", f"surplus {name}", bus=name, p_nom=1e6, sign=-1)
        for name, keys in study["fuel"].items():
            limit = keys.get("max_mwh_per_year", float("inf"))
            network.add("Carrier", name, co2_emissions=keys.get("co2_t_per_mwh", 0))
            network.add("Bus", name)
            supply = {"p_nom": 1e6, "marginal_cost": keys["price"], "e_sum_max": limit}
            network.add("Generator", name, bus=name, carrier=name, **supply)
        cap = {"sense": "<=", "constant": study["co2_cap_t_per_year"]}
        network.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", **cap)
        for name, keys in study["technology"].items():
            self.add_technology(name, keys)
        for name, keys in study["store"].items():
            self.add_store(name, keys)

    def scaled(self, keys: Keys, what: str) -> Any:
        shape = self.profiles[keys[f"{what}_profile"]]
        return shape * keys[f"{what}_mwh_per_year"] / (shape.sum() * self.step)

    def annual_cost(self, keys: Keys, unit: str) -> float:
        rate = self.study["discount_rate"]
        annuity = rate / (1 - (1 + rate) ** -keys["life_years"])
        upkeep = keys.get(f"fixed_cost_per_{unit}_year", 0)
        return float(keys[f"investment_per_{unit}"] * annuity + upkeep)

    def costs(self, keys: Keys, output_per_input: float) -> Keys:
        """PyPSA rates a link by its input."""
        return {
            "p_nom_extendable": True,
            "p_nom_max": keys.get("max_mw", float("inf")) / output_per_input,
            "capital_cost": self.annual_cost(keys, "mw") * output_per_input,
            "marginal_cost": keys["cost_per_mwh"] * output_per_input,
        }

    def add_technology(self, name: str, keys: Keys) -> None:
        efficiency = keys.get("efficiency", 1.0)
        plant = self.costs(keys, efficiency)
        if "input" not in keys:
            share = self.profiles[keys["profile"]] if "profile" in keys else 1.0
            self.network.add("Generator", name, bus=keys["output"], p_max_pu=share, **plant)
            return
        if "heat" in keys:
            plant |= {"bus2": keys["heat"], "efficiency2": efficiency / keys["power_to_heat"]}
        buses = {"bus0": keys["input"], "bus1": keys["output"]}
        self.network.add("Link", name, **buses, efficiency=efficiency, **plant)

    def add_store(self, name: str, keys: Keys) -> None:
        network, bus = self.network, keys["carrier"]
        unit = {"bus": bus, "cyclic_state_of_charge": True}
        if "inflow_profile" in keys:
            unit |= {"p_nom": keys["discharge_mw"], "inflow": self.scaled(keys, "inflow")}
            hours = keys["capacity_mwh"] / keys["discharge_mw"]
            network.add("StorageUnit", name, p_min_pu=0, max_hours=hours, **unit)
            return
        cost, loss = self.annual_cost(keys, "mwh"), keys["loss_per_hour"]
        if "heat_pump" not in keys:
            hours = 1 / keys["c_factor"]
            unit |= {"p_nom_extendable": True, "max_hours": hours, "capital_cost": cost * hours}
            efficiency = keys["charge_efficiency"]
            network.add(
                "StorageUnit", name, efficiency_store=efficiency, standing_loss=loss, **unit
            )
            return
        pump = keys["heat_pump"]
        power = 1 / (pump["cop"] - 1)
        network.add("Bus", name)
        tank = {"e_nom_extendable": True, "e_cyclic": True, "capital_cost": cost}
        network.add("Store", name, bus=name, standing_loss=loss, **tank)
        inlet = {"efficiency": keys["charge_efficiency"], "p_nom_extendable": True}
        network.add("Link", f"{name} in", bus0=bus, bus1=name, **inlet)
        outlet = {"efficiency": 1 + power, "efficiency2": -power, **self.costs(pump, 1 + power)}
        network.add("Link", f"{name} out", bus0=name, bus1=bus, bus2=pump["input"], **outlet)

    def limit_rates(self, network: Any, _snapshots: Any) -> None:
        model = network.model
        for name, keys in self.study["store"].items():
            for way in ["in", "out"] if "heat_pump" in keys else []:
                rate = model["Link-p_nom"].sel(name=f"{name} {way}", drop=True)
                size = model["Store-e_nom"].sel(name=name, drop=True)
                model.add_constraints(rate <= keys["c_factor"] * size, name=f"{name} {way}")


def pypsa_expansion() -> float:
    """The reduced expansion's total cost."""
    expansion = Expansion()
    return optimise(expansion.network, expansion.limit_rates)


@dataclass
class Measured:
    output: str
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(command: list[str]) -> Measured:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    seconds = time.perf_counter() - start
    return Measured(output, seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def compare(case: str, heatplan: str) -> bool:
    """Print one case's figures, and say whether they meet their targets."""
    if case == "dispatch":
        study = [str(SHARED / "studies/denmark-storage.toml"), "--set", "storage_scale=1"]
    else:
        study = [str(REDUCED)]
    ours = measure([heatplan, "system", *study, "--threads", "1", "--json"])
    theirs = measure([sys.executable, __file__, heatplan, "--only-pypsa", case])
    run = json.loads(ours.output)["runs"][0]
    cost = run["shed_cost"] + run["variable_cost" if case == "dispatch" else "total_cost"]
    their_cost = float(theirs.output.splitlines()[-1])
    for name, value, took in [("heatplan", cost, ours), ("PyPSA", their_cost, theirs)]:
        times = f"{took.seconds:8.2f} s{took.cpu_seconds:8.2f} s of CPU"
        print(f"{case:10}{name:9}{value:18,.0f}{times}{took.megabytes:8.0f} MB")
    difference = abs(cost / their_cost - 1)
    speed_up, share = theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes
    print(
        f"{case:10}cost differs by {difference:.0e}; {speed_up:.1f} x as fast, {share:.0%} memory"
    )
    is_lean = speed_up >= DISPATCH_SPEED_UP and share <= DISPATCH_MEMORY_SHARE
    return difference <= COST_TOLERANCE and (is_lean or case != "dispatch")


def main() -> int:
    cases = {"dispatch": pypsa_dispatch, "expansion": pypsa_expansion}
    parser = argparse.ArgumentParser(description="Compare `heatplan system` with PyPSA.")
    parser.add_argument("heatplan", help="the path of a release build")
    parser.add_argument("--only-pypsa", choices=cases, help="print PyPSA's cost for one case")
    arguments = parser.parse_args()
    if arguments.only_pypsa:
        warnings.simplefilter("ignore")
        logging.disable(logging.WARNING)
        print(cases[arguments.only_pypsa]())
        return 0
    met = [compare(case, arguments.heatplan) for case in cases]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
