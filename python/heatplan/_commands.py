"""Each command as a function."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _options
from ._options import File, Tables
from ._result import Result
from ._running import run, run_for_table

if TYPE_CHECKING:
    from typing_extensions import Unpack


def init(dir: File, **options: Unpack[_options.Init]) -> Result:
    """Writes a commented plant and a synthetic history to `dir`, or another `example`."""
    return run("init", options, dir=dir)


def check(plant: File, **options: Unpack[_options.Check]) -> Result:
    """Raises `InputError` with every problem in the plant, its `history` and its `state`."""
    return run("check", options, plant=plant)


def import_(files: Tables, **options: Unpack[_options.Import]) -> Result:
    """Turns downloads and logs into one tidy table, `.history`. `--as` is `as_` here."""
    return run_for_table("import", "history", options, files=files)


def forecast(**options: Unpack[_options.Forecast]) -> Result:
    """Backtests the forecasters on a `history` over a `period`, and scores them."""
    return run("forecast", options)


def scenarios(**options: Unpack[_options.Scenarios]) -> Result:
    """Draws `.fan` for a `day` from a `history`."""
    return run_for_table("scenarios", "fan", options)


def plan(plant: File, **options: Unpack[_options.Plan]) -> Result:
    """Plans a `day` from a `history`, or plans on a `fan`: commitments, `.bids` and `.schedule`."""
    return run("plan", options, plant=plant)


def simulate(plant: File, **options: Unpack[_options.Simulate]) -> Result:
    """Rolls one `policy` day by day over a `period` of a `history`, and gives its `.dispatch`."""
    return run("simulate", options, plant=plant)


def compare(plant: File, **options: Unpack[_options.Compare]) -> Result:
    """Rolls several `policies` over the same `period` of a `history`."""
    return run("compare", options, plant=plant)


def converge(plant: File, **options: Unpack[_options.Converge]) -> Result:
    """Finds which of the `counts` of scenarios is enough, for a `day` of a `history`."""
    return run("converge", options, plant=plant)


def value(study: File, **options: Unpack[_options.Value]) -> Result:
    """Finds what each change to the plant in `study` is worth."""
    return run("value", options, study=study)


def system(study: File, **options: Unpack[_options.System]) -> Result:
    """Dispatches or expands a whole power and heat system."""
    return run("system", options, study=study)


def household(study: File, **options: Unpack[_options.Household]) -> Result:
    """Finds what a heating rod beside its boiler saves a house."""
    return run("household", options, study=study)


def verify(dir: File, **options: Unpack[_options.Common]) -> Result:
    """Re-checks the run that was saved in `dir`, without a solver."""
    return run("verify", options, dir=dir)


def report(dir: File, **options: Unpack[_options.Common]) -> Result:
    """Opens the run that was saved in `dir`, and draws its `report.html` again."""
    return run("report", options, dir=dir)


def merge(dirs: File | Iterable[File], **options: Unpack[_options.Saved]) -> Result:
    """Joins the shards in `dirs` into their run's results."""
    return run("merge", options, dirs=dirs)


def schema(kind: str = "plant") -> dict[str, Any]:
    """The JSON Schema of a file: plant, state, value, system, household, or any study."""
    return run("schema", {"progress": False}, kind=kind).summary
