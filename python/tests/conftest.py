import json
import subprocess
import sys

import pandas as pd
import pytest

import heatplan


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    for name in ["town", "household", "country"]:
        heatplan.init(folder / name, example=name)
    return folder


@pytest.fixture
def town(examples, monkeypatch):
    """Runs the test in the folder of the synthetic town."""
    monkeypatch.chdir(examples / "town")
    return examples / "town"


@pytest.fixture
def history(town):
    frame = pd.read_csv("history.csv", index_col="time", parse_dates=True)
    return frame.tz_convert("Europe/Copenhagen")


@pytest.fixture
def command():
    """Runs a command line in a process of its own."""

    def run(line, status=0):
        program = [sys.executable, "-m", "heatplan", *line.split()]
        ended = subprocess.run(program, capture_output=True, text=True, check=False)
        assert ended.returncode == status, ended.stderr
        return json.loads(ended.stdout) if "--json" in line else ended.stderr

    return run
