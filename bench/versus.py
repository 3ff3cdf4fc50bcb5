#!/usr/bin/env python3
"""Times build/culprit beside a peer on the same work, and checks that both answer alike.

    bench/versus.py programs bench/chr/*.pl      against swipl -O; each file has a main/0
    bench/versus.py pfc bench/pfc/*.pfc          against CLIPS; each file has a .clp beside it
    bench/versus.py circuits FOLDER/*.bench      against clingo; each netlist has a .csv beside it

Times are processor seconds. `scripts/install-packages peers` installs the peers.
"""

import argparse
import csv
import json
import os
import re
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
CULPRIT = str(HERE.parent / "build" / "culprit")
CLINGO_TYPES = {"buff": "buf", "not": "inv", "vdd": "const1", "gnd": "const0"}
RUNS = int(os.environ.get("RUNS", "3"))


class Run(NamedTuple):
    answer: object
    seconds: float
    megabytes: float


def run(command: list[str], read: Callable[[str], object] = str) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output)
        usage = os.wait4(process.pid, 0)[2]
        output.seek(0)
        return Run(read(output.read()), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def without_loading(command_for: Callable[[str], list[str]]) -> Run:
    """The best of a few runs of main/0, less the time of loading alone."""
    loading = min(run(command_for("true")).seconds for _ in range(RUNS))
    best = min((run(command_for("main")) for _ in range(RUNS)), key=lambda each: each.seconds)
    return best._replace(seconds=max(best.seconds - loading, 0.001))


def race_program(path: Path) -> tuple[Run, Run]:
    ours = without_loading(lambda goal: [CULPRIT, "run", str(path), "-g", goal])
    theirs = without_loading(lambda goal: ["swipl", "-O", "-q", "-g", goal, "-t", "halt", str(path)])
    return ours, theirs


def race_rules(path: Path) -> tuple[Run, Run]:
    ours = without_loading(lambda goal: [CULPRIT, "run", str(path), "-g", goal])
    runs = (run(["clips", "-f2", str(path.with_suffix(".clp"))]) for _ in range(RUNS))
    return ours, min(runs, key=lambda each: each.seconds)


def clingo_facts(netlist: Path) -> Iterator[str]:
    yield "faults(periodic)."
    gates = re.findall(r"(?m)^([^#\s=]+) *= *(\w+) *(?:\((.*)\))?", netlist.read_text())
    for output, kind, inputs in gates:
        yield f'gate("{output}",{CLINGO_TYPES.get(kind.lower(), kind.lower())},"{output}").'
        for place, wire in enumerate(re.findall(r"[^,\s]+", inputs)):
            yield f'pin("{output}",{place},"{wire}").'
    for test, row in enumerate(csv.DictReader(netlist.with_suffix(".csv").read_text().splitlines())):
        yield from (f'seen({test},"{wire}",{value}).' for wire, value in row.items() if value)


def race_circuit(path: Path) -> tuple[Run, Run]:
    def our_sets(report: str) -> object:
        return {frozenset(each["faults"]) for each in json.loads(report)["diagnoses"]}

    def their_sets(models: str) -> object:
        lines = [line for line in models.splitlines() if line[:3] in ("", "ab(")]
        return {frozenset(re.findall(r'"(.*?)"', line)) for line in lines}

    options = ["--observations", str(path.with_suffix(".csv")), "--limit", "0", "--format", "json"]
    ours = run([CULPRIT, "diagnose", str(path), *options], our_sets)
    subsets = ["-n", "0", "--heuristic=Domain", "--enum-mod=domRec", "--dom-mod=5,16"]
    with tempfile.NamedTemporaryFile("w", suffix=".lp") as facts:
        print(*clingo_facts(path), sep="\n", file=facts, flush=True)
        encoding = str(HERE / "circuit.lp")
        return ours, run(["clingo", "-W", "none", "-V0", *subsets, encoding, facts.name], their_sets)


def main() -> None:
    races = {"programs": race_program, "pfc": race_rules, "circuits": race_circuit}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=races)
    parser.add_argument("files", nargs="+", type=Path)
    options = parser.parse_args()
    pairs = []
    for path in options.files:
        ours, theirs = races[options.kind](path)
        if ours.answer != theirs.answer:
            raise SystemExit(f"{path}: the answers differ")
        pairs.append((ours.seconds, theirs.seconds))
        print(
            f"{path.stem:18} culprit {ours.seconds:6.3f} s {ours.megabytes:4.0f} MB   "
            f"peer {theirs.seconds:6.3f} s {theirs.megabytes:4.0f} MB   "
            f"{theirs.seconds / ours.seconds:5.1f}x",
            flush=True,
        )
    mean = statistics.geometric_mean(theirs / ours for ours, theirs in pairs)
    total = sum(theirs for _, theirs in pairs) / sum(ours for ours, _ in pairs)
    print(f"geometric mean {mean:.1f}x, ratio of totals {total:.1f}x")


if __name__ == "__main__":
    main()
