#!/usr/bin/env python3
"""Times build/culprit beside a peer on the same work, and checks that both answer alike.

    bench/versus.py programs bench/chr/*.pl      against swipl -O; each file has a main/0
    bench/versus.py pfc bench/pfc/*.pfc          against CLIPS; each file has a .clp beside it
    bench/versus.py circuits FOLDER/*.bench      against clingo; each netlist has a .csv beside it
    bench/versus.py networks MODEL.json...       against clingo; see bench/generate.py
    bench/versus.py plans FILE...                against clingo; JSON plans or PSPLIB files
    bench/versus.py theories FILE.pl...          against clingo; from bench/generate.py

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
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
CULPRIT = str(HERE.parent / "build" / "culprit")
CLINGO_TYPES = {"buff": "buf", "not": "inv", "vdd": "const1", "gnd": "const0"}
ALL_AS_JSON = ["--limit", "0", "--format", "json"]
Reader = Callable[[str], object]
RUNS = int(os.environ.get("RUNS", "3"))


class Run(NamedTuple):
    answer: object
    seconds: float
    megabytes: float


def run(command: list[str], read: Reader = str) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output)
        usage = os.wait4(process.pid, 0)[2]
        output.seek(0)
        return Run(read(output.read()), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def best_of(command: list[str], read: Reader = str) -> Run:
    return min((run(command, read) for _ in range(RUNS)), key=lambda each: each.seconds)


def without_loading(command_for: Callable[[str], list[str]]) -> Run:
    """The best of a few runs of main/0, less the time of loading alone."""
    loading = best_of(command_for("true")).seconds
    best = best_of(command_for("main"))
    return best._replace(seconds=max(best.seconds - loading, 0.001))


def race_program(path: Path) -> tuple[Run, Run]:
    ours = without_loading(lambda goal: [CULPRIT, "run", str(path), "-g", goal])
    theirs = without_loading(lambda goal: ["swipl", "-O", "-q", "-g", goal, "-t", "halt", str(path)])
    return ours, theirs


def race_rules(path: Path) -> tuple[Run, Run]:
    ours = without_loading(lambda goal: [CULPRIT, "run", str(path), "-g", goal])
    return ours, best_of(["clips", "-f2", str(path.with_suffix(".clp"))])


def clingo_facts(netlist: Path) -> Iterator[str]:
    yield "faults(periodic)."
    gates = re.findall(r"(?m)^([^#\s=]+) *= *(\w+) *(?:\((.*)\))?", netlist.read_text())
    for output, kind, inputs in gates:
        yield f'gate("{output}",{CLINGO_TYPES.get(kind.lower(), kind.lower())},"{output}").'
        for place, wire in enumerate(re.findall(r"[^,\s]+", inputs)):
            yield f'pin("{output}",{place},"{wire}").'
    for test, row in enumerate(csv.DictReader(netlist.with_suffix(".csv").read_text().splitlines())):
        yield from (f'seen({test},"{wire}",{value}).' for wire, value in row.items() if value)


def clingo(encoding: str, facts: Iterable[str], options: list[str], read: Reader) -> Run:
    with tempfile.NamedTemporaryFile("w", suffix=".lp") as file:
        print(*facts, sep="\n", file=file, flush=True)
        command = ["clingo", "-W", "none", "-V0", *options, str(HERE / encoding), file.name]
        return best_of(command, read)


def faults_in(report: str) -> object:
    return {frozenset(each["faults"]) for each in json.loads(report)["diagnoses"]}


def race_diagnosis(arguments: list[str], encoding: str, facts: Iterable[str]) -> tuple[Run, Run]:
    def their_sets(models: str) -> object:
        lines = [line for line in models.splitlines() if line[:3] in ("", "ab(")]
        return {frozenset(re.findall(r'"(.*?)"', line)) for line in lines}

    subsets = ["-n", "0", "--heuristic=Domain", "--enum-mod=domRec", "--dom-mod=5,16"]
    ours = best_of([CULPRIT, "diagnose", *arguments, *ALL_AS_JSON], faults_in)
    return ours, clingo(encoding, facts, subsets, their_sets)


def race_circuit(path: Path) -> tuple[Run, Run]:
    arguments = [str(path), "--observations", str(path.with_suffix(".csv"))]
    return race_diagnosis(arguments, "circuit.lp", clingo_facts(path))


def race_network(path: Path) -> tuple[Run, Run]:
    model = json.loads(path.read_text())
    closed = [wire for wire in model["wires"] if not wire.get("open")]
    backups = [plant for plant in model["plants"] if "backup_for" in plant]
    facts = [f'plant("{plant["id"]}","{plant["at"]}").' for plant in model["plants"]]
    facts += [f'backup("{plant["id"]}","{plant["backup_for"]}").' for plant in backups]
    facts += [f'wire("{wire["id"]}","{wire["from"]}","{wire["to"]}").' for wire in closed]
    facts += [f'seen("{n}",{int(v)}).' for seen in model["observations"] for n, v in seen.items()]
    return race_diagnosis([str(path)], "power.lp", facts)


def race_plan(path: Path) -> tuple[Run, Run]:
    model = json.loads(subprocess.check_output([CULPRIT, "convert", path]))
    facts = [f"#const h={sum(step['duration'] for step in model['steps'])}."]
    facts += [f'has("{name}",{amount}).' for name, amount in model["resources"].items()]
    for step in model["steps"]:
        facts += [f'lasts("{step["id"]}",{step["duration"]}).']
        facts += [f'after("{step["id"]}","{earlier}").' for earlier in step["after"]]
        facts += [f'needs("{step["id"]}","{name}",{n}).' for name, n in step["needs"].items()]
    command = [CULPRIT, "plan", str(path), "--format", "json"]
    ours = best_of(command, lambda report: json.loads(report)["makespan"])
    return ours, clingo("plan.lp", facts, [], lambda out: int(re.findall(r"n: (\d+)", out)[-1]))


def race_theory(path: Path) -> tuple[Run, Run]:
    def our_sets(report: str) -> object:
        return {frozenset(each["abduced"]) for each in json.loads(report)["explanations"]}

    def their_sets(models: str) -> object:
        return {frozenset(line.split()) for line in models.splitlines() if "(" in line}

    text = path.read_text()
    facts = re.findall(r"(?m)^(?!reach)\w+\([\d, ]+\)\.$", text)
    smallest = ["--minimal", "cardinality", *ALL_AS_JSON]
    ours = best_of([CULPRIT, "abduce", str(path), "-q", "query", *smallest], our_sets)
    options = ["-n", "0", "--opt-mode=optN", "--opt-strategy=usc", "--quiet=1"]
    return ours, clingo("clinic.lp" if "has/1" in text else "firewall.lp", facts, options, their_sets)


def main() -> None:
    races = {
        "programs": race_program,
        "pfc": race_rules,
        "circuits": race_circuit,
        "networks": race_network,
        "plans": race_plan,
        "theories": race_theory,
    }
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
