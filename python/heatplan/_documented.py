"""What each keyword means, once, for the docstring of every function that takes it."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., object])

MEANINGS = {
    "ar_coefficients": "What ar uses instead of fitting: a file, a dict, or a forecast's result.",
    "area": "The area or station, in a file that holds several; in `orders`, the bidding area.",
    "as_": "The tidy columns to fill, such as heat_demand_mw, paired with `column` in order.",
    "auction": "The auction's description from Nord Pool's Auction API: a JSON file, or a dict.",
    "awards": "The reserve capacity that was sold: time, then PRODUCT_mw for each product.",
    "bid_sign": "Which way volumes count in the bids: sales-positive or purchases-positive.",
    "case": "The cases to solve; all by default.",
    "cleared": "Re-dispatch the day from the cleared position_mw and prices in this table.",
    "client": "A Dask client, whose workers run the jobs.",
    "column": "The source columns, each by any unambiguous part of its header or its place, '#2'.",
    "commitments": "Earlier plans, which bind the plant on their days: results or out folders.",
    "counts": "The sizes of fan to plan on.",
    "cvar_level": "CVaR is the mean cost of the worst 1 - cvar_level of outcomes.",
    "cvar_weight": "The weight of CVaR in the objective, from 0 to 1.",
    "cvar_weights": "Also plan with each of these weights, and tabulate cost against CVaR.",
    "date_order": "How to read 03/04/2025: day-first, month-first or year-first.",
    "day": "The delivery day.",
    "decimal": "The decimal mark: point or comma.",
    "decision": "A decision's name, as the site's log gives it, such as 2026-01-15-bid-1.",
    "dir": "The folder.",
    "dirs": "The out folders of all shards, or their .shard files.",
    "energy": "Whether a column of energy is a running total: register or per-step.",
    "example": "The name of the example to write.",
    "fan": "Plan on these scenarios instead of forecasting.",
    "files": "Downloads, logs or frames.",
    "fill_gaps": "Bridge gaps of up to this many hours with a straight line.",
    "gap": "The gap to reach, as a share of turnover.",
    "heat_model": "auto, which is the default, or ar, the paper's.",
    "history": "Heat demand, prices and further columns: paths or frames, joined on time.",
    "hold": "Read logs that are written on change, whose values hold for up to this many hours.",
    "horizon_days": "Days that each forecast covers, the delivery day included: 1 to 7.",
    "ladder": "Compare the steps from the paper's method to heatplan's, one change at a time.",
    "look_ahead": "Hours that a plan looks past the delivery day; by default suited to the plant.",
    "method": "How the day problem is solved: auto, decomposition or extensive.",
    "midnight_state": "What a plan takes for the state at midnight: estimated (default) or known.",
    "now": "Act as at this time, which is local unless it has an offset; by default the present.",
    "out": "Where to save the results. Nothing is written without it.",
    "period": 'Local days, both included: "A..B", a pair of dates, or a list of either.',
    "plain_sampling": "Plan on independent draws, instead of pairs with opposite shocks.",
    "plan": "The result of `plan`, or its out folder.",
    "plant": "A plant file, or a dict of its keys.",
    "policies": "Any of deterministic, stochastic, break-even, curves and hindsight.",
    "policy": "How to bid: curves by default, but stochastic with `fan` or the paper's preset.",
    "port": "The port to listen on; by default that of site.toml, or else 8080.",
    "portfolio": "The name of the portfolio that trades.",
    "preset": '"paper" is the method of Nielsen et al. (2016); other keywords still apply.',
    "price_max": "The market's highest price; by default 4000 for EUR, else none.",
    "price_min": "The market's lowest price; by default -600 for EUR, else none.",
    "price_model": "auto, which is the default, ar, the paper's, or garch.",
    "progress": "True, False, or a function of the work done, the work in all and a note.",
    "reduce_from": "Draw this many scenarios, and keep the `scenarios` that stand best for them.",
    "repeats": "Plans for each size of fan.",
    "replace": "Where files disagree, take the later one.",
    "scenarios": "Scenarios in each day's fan.",
    "seed": "Fixes every random draw.",
    "set": 'Overrides of the file\'s keys, such as {"fuel.gas.price": 60}.',
    "settlement": "How a day is run once the market has cleared: stepwise (default) or whole-day.",
    "shard": '"I/N" runs only the Ith of N shares of the jobs, for `merge` to join.',
    "sheet": "The worksheet, the file in an archive or the list in JSON, where there are several.",
    "show_scenarios": "Scenarios to dispatch: labels, or high- or low-demand, high- or low-price.",
    "site": "The folder with site.toml.",
    "solver": "The solver of the extensive form: highs or cbc.",
    "stamps": "Whether a row's time marks the start or the end of its step: start or end.",
    "state": "The state to start from: a file, a dict, or the result of a plan or a simulation.",
    "step": "The step to write, in minutes; by default the finest present.",
    "strict": "Raise `DoubtError`, which holds the result, if the inputs or the plan are in doubt.",
    "study": "The study file.",
    "test_scenarios": "The size of the independent fan that prices the plans.",
    "threads": "Threads to use; all cores by default. Results do not depend on it.",
    "time_limit": "Seconds for the whole call, 600 by default, or for each plan of a study.",
    "timezone": "The zone of local days, and of times without an offset.",
    "tolerance": "Recommend the smallest size within this share of turnover of the best.",
    "unit": "The units of columns that state none, or none that is understood, such as kWh.",
    "vss": "Also value the deterministic plan and perfect information on the fan.",
    "warm_up_days": "Days before each period that set its starting state, outside the costs.",
    "write_model": "Also write the extensive form to this MPS file.",
}


def documented(function: Function) -> Function:
    """Adds the meaning of each argument to the docstring."""
    lines = [f"{name}: {MEANINGS[name]}" for name in inspect.signature(function).parameters]
    arguments = textwrap.indent("\n".join(lines), "    ")
    function.__doc__ = f"{inspect.getdoc(function) or ''}\n\nArgs:\n{arguments}\n"
    return function
