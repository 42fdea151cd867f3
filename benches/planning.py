"""Times the planner against its peers and against itself. `make bench` runs this."""

import argparse
import os
import statistics
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from measure import HERE, SHARED, Argument, Run, inputs, row, run
from plants import Plants

CASES = ["february-100", "may-100", "august-100", "november-100"]
YEAR = ("2025-06-01", "2026-05-31")


def case(name: str) -> list[Argument]:
    folder = SHARED / "cases" / name
    return ["plan", folder / "plant.toml", "--fan", folder / "fan.csv"]


@dataclass
class Bench:
    program: Path
    limit: float
    other_limit: float
    release: Path | None

    def once(self, *arguments: Argument) -> Run:
        return run(self.program, *arguments, "--json")

    def median(self, *arguments: Argument) -> Run:
        return sorted((self.once(*arguments) for _ in range(3)), key=lambda r: r.seconds)[1]

    def cases(self) -> None:
        """The decomposition against the extensive form on three solvers, at the same gap."""
        ours = {name: self.median(*case(name), "--method", "decomposition") for name in CASES}

        def extensive(name: str, solver: str) -> Run:
            limit = self.limit if solver == "highs" else self.other_limit
            if solver != "scip":
                options = ["--method", "extensive", "--solver", solver, "--threads", "1"]
                return self.once(*case(name), *options, "--time-limit", limit)
            with tempfile.TemporaryDirectory() as folder:
                model = Path(folder, "day.mps")
                turnover = self.once(*case(name), "--write-model", model).summary["turnover"]
                return run(sys.executable, HERE / "peer_scip.py", model, 0.001 * turnover, limit)

        # Each of these uses one core, so as many run at once as there are cores.
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            solvers = ["highs", "cbc", "scip"]
            peers = {(n, s): pool.submit(extensive, n, s) for s in solvers for n in CASES}
        row("Case", "Method", "Seconds", "MB", "Cost", "Bound", "Status", "Times ours")
        for name in CASES:
            results = {"decomposition": ours[name]} | {s: peers[name, s].result() for s in solvers}
            for method, result in results.items():
                money = [f"{result.summary[key]:,.0f}" for key in ("objective", "bound")]
                ratio = f"{result.seconds / ours[name].seconds:.0f}"
                measured = [f"{result.seconds:.2f}", f"{result.megabytes:.0f}"]
                row(name, method, *measured, *money, result.summary["status"], ratio)
        ratios = [peers[n, "highs"].result().seconds / ours[n].seconds for n in CASES]
        print(f"Geometric mean against HiGHS: {statistics.geometric_mean(ratios):.0f} times")

    def scaling(self) -> None:
        """A Copenhagen winter day with more and more scenarios, and with one and two threads."""
        day = ["plan", *inputs("copenhagen"), "--day", "2020-02-04", "--preset", "paper"]
        row("Scenarios", "Threads", "Seconds", "MB", "Cost", "Gap")
        for count, threads in [(100, 2), (1000, 2), (10000, 2), (1000, 1)]:
            measure = self.once if count > 1000 else self.median
            result = measure(*day, "--scenarios", count, "--threads", threads)
            measured = [f"{result.seconds:.2f}", f"{result.megabytes:.0f}"]
            row(count, threads, *measured, result.summary["objective"], result.summary["gap"])

    def town(self) -> None:
        """A town day with 100 scenarios. The paper's quick forecasts leave the solve to be seen."""
        day = ["plan", *inputs("town"), "--day", "2026-01-14"]
        quick = ["--heat-model", "ar", "--price-model", "ar"]
        quarters: list[Argument] = ["--history", SHARED / "data/history/dk1-prices-15min.csv"]
        row("Plan", "Seconds", "MB", "Status")
        plans: dict[str, list[Argument]] = {
            "fixed position, no look-ahead": [*quick, "--policy", "stochastic", "--look-ahead", 0],
            "fixed position": [*quick, "--policy", "stochastic"],
            "curves": [*quick],
            "curves, quarter hours": [*quick, *quarters],
            "curves, default forecasts": [],
            "curves, default forecasts, quarter hours": quarters,
        }
        for name, options in plans.items():
            result = (self.median if quick[0] in options else self.once)(*day, *options)
            row(name, f"{result.seconds:.2f}", f"{result.megabytes:.0f}", result.summary["status"])

    def year(self) -> None:
        """The town's deterministic rolling year against PyPSA's, and against a tenth of itself."""
        rolling = ["simulate", *inputs("town"), "--preset", "paper", "--policy", "deterministic"]
        # PyPSA's windows are 24 steps each, so the days are those of UTC.
        rolling += ["--set", "timezone=UTC", "--period"]
        year = "..".join(YEAR)
        # With no cost of imbalance and no commitment, settlement alone decides, knowing the day.
        knowing = ["--set", "market.imbalance_cost=0", "--set", "boiler.straw.commitment=real-time"]
        results = {
            "heatplan": self.median(*rolling, year),
            "heatplan, priced on one scenario": self.median(*rolling, year, "--scenarios", 1),
            "heatplan, a tenth": self.median(*rolling, "2025-11-01..2025-12-07"),
            "heatplan, knowing each day": self.once(*rolling, year, "--scenarios", 1, *knowing),
            "PyPSA": run(sys.executable, HERE / "peer_pypsa.py", *inputs("town")[::2], *YEAR),
        }
        row("Run", "Days", "Seconds", "MB", "Cost")
        for name, result in results.items():
            measured = [f"{result.seconds:.2f}", f"{result.megabytes:.0f}"]
            row(name, result.summary["days"], *measured, f"{result.summary['realised_cost']:,.0f}")

    def reserves(self) -> None:
        """A month of the town with reserves, against the same without."""
        plant, _, history = inputs("town")
        month: list[Argument] = ["--history", history, "--period", "2026-01-01..2026-01-31"]
        month += ["--history", SHARED / "data/markets/dk1-capacity.csv", "--scenarios", 30]
        plants = [plant, SHARED / "plants/next/town-reserves.toml"]
        without, held = (self.once("simulate", plant, *month).seconds for plant in plants)
        row("Without, s", "With reserves, s", "Ratio")
        row(f"{without:.1f}", f"{held:.1f}", f"{held / without:.2f}")

    def regression(self) -> None:
        """This build against the one of --release, in alternating runs: the best of three."""
        if self.release is None:
            print("Skipped: no --release was given.")
            return
        town = ["plan", *inputs("town"), "--day", "2026-01-14"]
        quarters: list[Argument] = ["--history", SHARED / "data/history/dk1-prices-15min.csv"]
        city = ["plan", *inputs("copenhagen"), "--day", "2020-02-04", "--preset", "paper"]
        rolling = ["simulate", *inputs("town"), "--period", "2025-11-01..2025-12-07"]
        commands: dict[str, list[Argument]] = {name: case(name) for name in CASES} | {
            "1,000 scenarios": [*city, "--scenarios", 1000],
            "town": town,
            "town, quarter hours": [*town, *quarters, "--heat-model", "ar", "--price-model", "ar"],
            "37 rolling days": [*rolling, "--preset", "paper", "--policy", "deterministic"],
        }
        row("Run", "Release, s", "This build, s", "Ratio")
        for name, command in commands.items():
            programs = (self.release, self.program)
            rounds = [[run(p, *command, "--json").seconds for p in programs] for _ in range(3)]
            before, now = (min(seconds) for seconds in zip(*rounds, strict=True))
            row(name, f"{before:.2f}", f"{now:.2f}", f"{now / before:.2f}")

    def sampling(self) -> None:
        """What a fan costs out of sample, above the bound, by the way it is drawn."""
        ways: dict[str, list[Argument]] = {
            "plain": ["--plain-sampling"],
            "opposite pairs": [],
            "reduced from 500": ["--reduce-from", 500],
        }
        row("Plant", "Sampling", "10 scenarios", "30 scenarios")
        for name, day in [("town", "2026-01-14"), ("copenhagen", "2020-02-04")]:
            study: list[Argument] = ["converge", *inputs(name), "--day", day, "--preset", "paper"]
            study += ["--counts", "10,30", "--repeats", 10, "--test-scenarios", 400]
            for way, options in ways.items():
                counts = self.once(*study, *options).summary["counts"]
                error = [count["out_of_sample_sd"] / 10**0.5 for count in counts]
                row(
                    name,
                    way,
                    *(f"{c['gap']:,.0f} ± {e:,.0f}" for c, e in zip(counts, error, strict=True)),
                )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="heatplan, built with the cbc feature")
    parser.add_argument("parts", nargs="*", help="such as cases or scaling; by default all")
    parser.add_argument("--release", type=Path, help="an earlier heatplan to compare with")
    parser.add_argument("--limit", type=float, default=150, help="seconds for HiGHS on each case")
    parser.add_argument("--other-limit", type=float, default=60, help="the same for CBC and SCIP")
    arguments = parser.parse_args()
    if not SHARED.is_dir():
        sys.exit(f"The benchmarks need the real data in {SHARED}")
    bench = Bench(arguments.program, arguments.limit, arguments.other_limit, arguments.release)
    every = [bench.cases, bench.scaling, bench.town, bench.year, bench.sampling]
    plants = Plants(arguments.program, arguments.release, arguments.limit)
    every += [bench.reserves, bench.regression]
    every += [plants.real, plants.extensive, plants.sizes, plants.stalls]
    parts: dict[str, Callable[[], None]] = {part.__name__: part for part in every}
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown parts: {', '.join(sorted(unknown))}")
    for name in arguments.parts or parts:
        print(f"\n{parts[name].__doc__}\n", flush=True)
        parts[name]()


if __name__ == "__main__":
    main()
