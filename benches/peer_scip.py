"""Solves an exported day problem with SCIP: MODEL.mps ABSOLUTE_GAP SECONDS."""

import json
import sys

from pyscipopt import Model


def main() -> None:
    path, gap, seconds = sys.argv[1:]
    model = Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/absgap", float(gap))
    model.setParam("limits/time", float(seconds))
    model.optimize()
    objective = model.getPrimalbound() if model.getNSols() else float("nan")
    print(
        json.dumps(
            {"objective": objective, "bound": model.getDualbound(), "status": model.getStatus()}
        )
    )


if __name__ == "__main__":
    main()
