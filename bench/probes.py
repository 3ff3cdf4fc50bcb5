#!/usr/bin/env python3
"""Counts the measurements that lead from failing tests to one gate: bench/probes.py NETLIST...

Each board has one stuck gate and 20 random tests. The probes are those that Culprit suggests, or
else the outputs of suspects, taken at random, in failing tests. NETLIST is a .bench file.
"""

import csv
import io
import json
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from timing import CULPRIT

BOARDS = 10
Tests = list[dict[str, str]]
Chooser = Callable[[Any, Tests], tuple[int, str]]


def culprit(*arguments: object) -> str:
    command = [CULPRIT, *map(str, arguments)]
    return subprocess.check_output(command, stderr=subprocess.DEVNULL, text=True)


def board(netlist: str, seed: int, *options: str) -> Tests:
    table = culprit("simulate", netlist, "--random-faults", 1, "--seed", seed, *options)
    return list(csv.DictReader(io.StringIO(table)))


def suggested(report: Any, _: Tests) -> tuple[int, str]:
    return report["probe"]["observation"] - 1, report["probe"]["wire"]


def at_random(report: Any, tests: Tests) -> tuple[int, str]:
    failing = [failure["observation"] - 1 for failure in report["failures"]]
    wires = [suspect["id"] for suspect in report["suspects"]]
    return random.choice([(n, wire) for n in failing for wire in wires if wire not in tests[n]])


def probes_needed(netlist: str, seed: int, choose: Chooser) -> tuple[int, int]:
    """Also gives the number of suspects at the start: 0 if no test shows the fault."""
    tests, truth = board(netlist, seed), board(netlist, seed, "--all-wires")
    counts: list[int] = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "tests.json")
        while not counts or counts[-1] > 1:
            file.write_text(json.dumps(tests))
            options = "--minimal cardinality --count --next --format json".split()
            report = json.loads(culprit("diagnose", netlist, "--observations", file, *options))
            counts.append(len(report["suspects"]))
            if counts[-1] > 1:
                test, wire = choose(report, tests)
                tests[test][wire] = truth[test][wire]
    return len(counts) - 1, counts[0]


def main() -> None:
    random.seed(1)
    for netlist in sys.argv[1:]:
        rows = []
        for seed in range(1, BOARDS + 1):
            guided, suspects = probes_needed(netlist, seed, suggested)
            if suspects > 0:
                rows.append((suspects, guided, probes_needed(netlist, seed, at_random)[0]))
        means = [statistics.mean(column) for column in zip(*rows)]
        line = "{:8} {:2} failing boards  {:5.1f} suspects  {:4.1f} probes  {:4.1f} at random"
        print(line.format(Path(netlist).stem, len(rows), *means), flush=True)


if __name__ == "__main__":
    main()
