"""Synthetic plants and fans for the benchmarks. The same seed gives the same files."""

import math
import random
from datetime import UTC, datetime, timedelta
from pathlib import Path

HEAD = """format = 1
currency = "EUR"
timezone = "UTC"
fuel.gas.price = 30
heat = {{ unserved_cost = 500, surplus_cost = {surplus} }}
market.imbalance_cost = {imbalance}
"""
KINDS = [
    ("back_pressure", 'fuel = "gas"\npower_to_heat = {ratio:.2f}\ntotal_efficiency = {share:.3f}'),
    ("heat_pump", "cop = {cop:.2f}\npower_taxes = {{ grid = 15 }}"),
    ("boiler", 'fuel = "gas"\nefficiency = {share:.3f}'),
    ("electric_boiler", "efficiency = {share:.3f}"),
]


def unit(draw: random.Random, number: int, mw: float, commitment: str | None) -> str:
    """A unit of the kind whose turn it is. With a commitment, it switches."""
    kind, keys = KINDS[number % len(KINDS)]
    ratio, share, cop = draw.uniform(0.3, 0.9), draw.uniform(0.8, 0.98), draw.uniform(2.5, 4)
    lines = [f"[{kind}.u{number}]", keys.format(ratio=ratio, share=share, cop=cop)]
    lines.append(f"heat_max_mw = {mw:.2f}")
    if commitment:
        lines += [
            f'commitment = "{commitment}"',
            f"heat_min_mw = {draw.uniform(0.2, 0.7) * mw:.2f}",
        ]
        lines.append(f"start_cost = {draw.choice([0, 5, 20]) * mw:.0f}")
        lines.append(draw.choice(["", "min_up_h = 3", "min_down_h = 2"]))
        lines.append(draw.choice(["", "", f"ramp_mw_per_h = {0.4 * mw:.2f}"]))
    return "\n".join(lines) + "\n"


def store(draw: random.Random, number: int, mwh: float) -> str:
    rate, loss = mwh / draw.uniform(2, 8), draw.uniform(0.001, 0.01)
    return (
        f"[storage.s{number}]\ncapacity_mwh = {mwh:.2f}\ninitial_mwh = {mwh / 2:.2f}\n"
        f"charge_max_mw = {rate:.2f}\ndischarge_max_mw = {rate:.2f}\n"
        f"loss_per_h = {loss:.4f}\nend_value = 20\n"
    )


def fan(draw: random.Random, scenarios: int, steps: int, demand: float) -> str:
    """Hourly demand and prices that wander round a daily wave."""
    start = datetime(2026, 1, 14, tzinfo=UTC)
    lines = ["scenario,probability,time,heat_demand_mw,price_eur_mwh"]
    for scenario in range(1, scenarios + 1):
        heat, price = draw.gauss(0, 0.15), draw.gauss(0, 25)
        for step in range(steps):
            heat, price = 0.9 * heat + draw.gauss(0, 0.06), 0.8 * price + draw.gauss(0, 15)
            wave, time = math.sin(step * math.pi / 12), start + timedelta(hours=step)
            values = f"{demand * max(0.1, 1 + 0.2 * wave + heat):.2f},{60 + 25 * wave + price:.2f}"
            lines.append(f"{scenario},{1 / scenarios},{time:%Y-%m-%dT%H:%M:%SZ},{values}")
    return "\n".join(lines) + "\n"


def saved(folder: Path, plant: str, scenarios: str) -> list[str | Path]:
    """Writes both files, and returns the command that plans them."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "plant.toml").write_text(plant)
    (folder / "fan.csv").write_text(scenarios)
    return ["plan", folder / "plant.toml", "--fan", folder / "fan.csv"]


def small_plant(folder: Path, seed: int) -> list[str | Path]:
    """Two to five units, most of which switch, with up to two tanks and a small fan."""
    draw = random.Random(seed)
    plant = HEAD.format(surplus=draw.choice([0, 20, 200]), imbalance=draw.choice([5, 20, 100]))
    sizes = [draw.uniform(10, 40) for _ in range(draw.randint(2, 5))]
    for number, mw in enumerate(sizes):
        plant += unit(draw, number, mw, draw.choice(["day-ahead", "real-time", "real-time", None]))
    plant += "".join(store(draw, k, draw.uniform(10, 80)) for k in range(draw.randint(0, 2)))
    steps, demand = draw.choice([6, 12, 24]), draw.uniform(0.2, 0.6) * sum(sizes)
    command = saved(folder, plant, fan(draw, draw.randint(3, 12), steps, demand))
    return [*command, "--policy", draw.choice(["stochastic", "curves"])]


def sized_plant(folder: Path, seed: int, units: int, stores: int) -> list[str | Path]:
    """A plant for 100 MW of demand. Every third unit switches: CHP a day ahead, others at will."""
    draw = random.Random(seed)
    plant = HEAD.format(surplus=20, imbalance=20)
    for number in range(units):
        commitment = "day-ahead" if number % len(KINDS) == 0 else "real-time"
        mw = draw.uniform(0.6, 1.4) * 220 / units
        plant += unit(draw, number, mw, commitment if number % 3 == 0 else None)
    plant += "".join(store(draw, k, draw.uniform(0.6, 1.4) * 400 / stores) for k in range(stores))
    return [*saved(folder, plant, fan(random.Random(seed), 100, 24, 100)), "--policy", "curves"]
