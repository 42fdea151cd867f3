"""Times the planner on plants that others wrote down, and on synthetic ones of growing size."""

import os
import statistics
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from measure import SHARED, Argument, Run, inputs, row, run
from synthetic import sized_plant, small_plant

# The earlier release is stopped here.
RELEASE_LIMIT = 150
CITY: list[Argument] = ["plan", SHARED / "plants/greater-copenhagen-switching.toml"]
CITY += ["--history", SHARED / "data/history/greater-copenhagen.csv", "--day", "2020-11-04"]
QUARTERS = [*CITY, "--set", "market.step_minutes=15"]
NETWORK = SHARED / "cases-network/network-4"
RESERVES: list[Argument] = [SHARED / "plants/next/town-reserves.toml", *inputs("town")[1:]]
RESERVES += ["--history", SHARED / "data/markets/dk1-capacity.csv"]
PLANS: dict[str, list[Argument]] = {
    "23 units, hours": CITY,
    "23 units, quarter hours": QUARTERS,
    "Holstebro, winter": ["plan", *inputs("holstebro"), "--day", "2026-01-14"],
    "Holstebro, spring": ["plan", *inputs("holstebro"), "--day", "2026-04-09"],
}
WEEK: list[Argument] = ["simulate", *inputs("holstebro"), "--period", "2026-04-06..2026-04-12"]
# The earlier release cannot read these.
NEWER: dict[str, list[Argument]] = {
    "A network": ["plan", NETWORK / "plant.toml", "--fan", NETWORK / "fan.csv"],
    "Town with reserves, a day": ["simulate", *RESERVES, "--period", "2026-01-14..2026-01-14"],
}
COLUMNS = ("Run", "Program", "Seconds", "MB", "Cost", "Gap", "Status")


def report(name: str, program: str, result: Run) -> None:
    summary = result.summary
    cost = summary.get("objective", summary.get("realised_cost"))
    gap = f"{summary['gap']:.2%}" if "gap" in summary else ""
    measured = [f"{result.seconds:.1f}", f"{result.megabytes:.0f}"]
    row(name, program, *measured, f"{cost:,.0f}", gap, summary.get("status", ""))


@dataclass
class Plants:
    program: Path
    release: Path | None
    limit: float

    def once(self, *arguments: Argument) -> Run:
        return run(self.program, *arguments, "--json")

    def real(self) -> None:
        """Real plants with the defaults, beside the build of --release."""
        row(*COLUMNS)
        ratios = {}
        for name, command in (PLANS | {"Holstebro, a week": WEEK} | NEWER).items():
            ours = self.once(*command)
            report(name, "this build", ours)
            if self.release and name not in NEWER:
                theirs = run(self.release, *command, "--time-limit", RELEASE_LIMIT, "--json")
                report(name, "release", theirs)
                ratios[name] = theirs.seconds / ours.seconds
        report("23 units, quarter hours", "20 s", self.once(*QUARTERS, "--time-limit", 20))
        if ratios:
            print("Times as fast:", ", ".join(f"{ratio:.1f}" for ratio in ratios.values()))
            mean = statistics.geometric_mean(ratios[name] for name in PLANS)
            print(f"Geometric mean of the plans: {mean:.1f}")

    def extensive(self) -> None:
        """The same days as one MILP on HiGHS, each on one core and stopped at --limit."""
        options: list[Argument] = ["--method", "extensive", "--threads", 1]
        options += ["--time-limit", self.limit]
        commands = PLANS | NEWER
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = pool.map(lambda command: self.once(*command, *options), commands.values())
            row(*COLUMNS)
            for name, result in zip(commands, results, strict=True):
                report(name, "extensive", result)

    def sizes(self) -> None:
        """Ten times the units, and ten times the stores, on three synthetic plants."""
        row("Seed", "6 units and a store, s", "60 units, times", "10 stores, times")
        with tempfile.TemporaryDirectory() as folder:
            for seed in range(3):
                base, *larger = (
                    self.once(*sized_plant(Path(folder), seed, units, stores)).seconds
                    for units, stores in [(6, 1), (60, 1), (6, 10)]
                )
                row(seed, f"{base:.2f}", *(f"{seconds / base:.1f}" for seconds in larger))

    def stalls(self) -> None:
        """How 150 small synthetic plants end, with the defaults and by the decomposition alone."""

        def both(seed: int) -> list[Run]:
            with tempfile.TemporaryDirectory() as folder:
                command = [*small_plant(Path(folder), seed), "--threads", 1, "--time-limit", 10]
                return [self.once(*command, "--method", way) for way in ("auto", "decomposition")]

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            pairs = [[result.summary for result in pair] for pair in pool.map(both, range(150))]
        row("Method", "Optimal", "Stalled", "At the limit of 10 s", "Bounds above a plan's cost")
        for index, method in enumerate(["auto", "decomposition"]):
            ends = Counter(pair[index]["status"] for pair in pairs)
            invalid = sum(p[index]["bound"] > min(s["objective"] for s in p) + 1e-3 for p in pairs)
            row(method, ends["optimal"], ends["stalled"], ends["time_limit"], invalid)
