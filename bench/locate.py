#!/usr/bin/env python3
"""Puts known defects into circuits, and scores how soon `--defects` leads to them.

    bench/locate.py NETLIST... [--boards N] [--seed N] [--kinds stuck two ...]

The boards are simulated here, and not by Culprit. Each has 200 random tests, in at least three of
which each of its defects shows. `wasted` is the mean number of innocent suspects that come before
a defective gate, with ties in random order and at most 50. `said` is the mean probability of the
first suspect, and `right` how often it was defective.
"""

import argparse
import functools
import json
import math
import operator
import random
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from timing import CULPRIT, run

TESTS = 200
ONES = (1 << TESTS) - 1  # A wire's value has one bit for each test.
MOST_WASTED = 50
KINDS = dict(stuck=1, pin=1, wrong=1, bridge=1, flaky=1, two=2, three=3, five=5)
Values = Mapping[str, int]


class Gate(NamedTuple):
    id: str
    type: str
    inputs: list[str]
    output: str


Defect = Callable[[list[int], Values], int]  # From the values at the pins, and of earlier wires.


def logic(kind: str, pins: list[int]) -> int:
    join = {"or": operator.or_, "nor": operator.or_, "xor": operator.xor, "xnor": operator.xor}
    value: int = functools.reduce(join.get(kind, operator.and_), pins)
    return value ^ (ONES if kind in ("nand", "nor", "xnor", "not") else 0)


def random_defect(kind: str, gate: Gate, earlier: list[str], chance: random.Random) -> Defect:
    stuck = chance.choice([0, ONES])
    if kind == "pin":
        pin = chance.randrange(len(gate.inputs))
        return lambda pins, _: logic(gate.type, [*pins[:pin], stuck, *pins[pin + 1 :]])
    if kind == "wrong":
        types = "and nand or nor xor xnor" if len(gate.inputs) > 1 else "buf not"
        other = chance.choice([each for each in types.split() if each != gate.type])
        return lambda pins, _: logic(other, pins)
    if kind == "bridge":
        wire, way = chance.choice(earlier), chance.choice(["buf", "and", "or"])
        return lambda pins, values: logic(
            way, [values[wire]] + ([] if way == "buf" else [logic(gate.type, pins)])
        )
    rate = chance.uniform(0.1, 0.9) if kind == "flaky" else 1
    acts = sum((chance.random() < rate) << test for test in range(TESTS))
    return lambda pins, _: logic(gate.type, pins) & ~acts | stuck & acts


class Board:
    def __init__(self, netlist: Path, chance: random.Random) -> None:
        model = json.loads(subprocess.check_output([CULPRIT, "convert", netlist]))
        self.gates = [Gate(*(each[key] for key in Gate._fields)) for each in model["components"]]
        self.inputs = {wire: chance.getrandbits(TESTS) for wire in model["inputs"]}
        self.outputs = [wire for wire in model["outputs"] if wire not in self.inputs]
        self.wires = [*self.inputs, *(gate.output for gate in self.gates)]

    def responses(self, defects: Mapping[str, Defect]) -> list[int]:
        values = dict(self.inputs)
        for gate in self.gates:
            pins = [values[wire] for wire in gate.inputs]
            defect = defects.get(gate.id)
            values[gate.output] = defect(pins, values) if defect else logic(gate.type, pins)
        return [values[wire] for wire in self.outputs]

    def shows(self, gate: str, defects: dict[str, Defect]) -> bool:
        others = {name: defect for name, defect in defects.items() if name != gate}
        changes = map(operator.xor, self.responses(defects), self.responses(others))
        return logic("or", list(changes)).bit_count() >= 3

    def draw(self, kind: str, chance: random.Random) -> dict[str, Defect]:
        while True:
            defects = {}
            for place in chance.sample(range(len(self.gates)), KINDS[kind]):
                gate, earlier = self.gates[place], self.wires[: len(self.inputs) + place]
                defects[gate.id] = random_defect(kind, gate, earlier, chance)
            if all(self.shows(gate, defects) for gate in defects):
                return defects

    def as_csv(self, defects: Mapping[str, Defect]) -> str:
        columns = [*self.inputs.values(), *self.responses(defects)]
        rows = [",".join(str(each >> test & 1) for each in columns) for test in range(TESTS)]
        return "\n".join([",".join([*self.inputs, *self.outputs]), *rows])


class Score(NamedTuple):
    wasted: float
    found: float
    said: float
    right: float
    seconds: float


def wasted_before(gate: str, shares: dict[str, float], innocent: list[float]) -> float:
    if gate not in shares:
        return MOST_WASTED
    own = shares[gate]
    ahead = sum(0.5 if math.isclose(each, own, rel_tol=1e-6) else each > own for each in innocent)
    return min(ahead, MOST_WASTED)


def try_board(netlist: Path, kind: str, chance: random.Random) -> Score:
    board = Board(netlist, chance)
    defects = board.draw(kind, chance)
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as tests:
        print(board.as_csv(defects), file=tests, flush=True)
        options = ["--observations", tests.name, "--defects", "--format", "json"]
        done = run([CULPRIT, "diagnose", netlist, *options])
    shares = {each["id"]: each["probability"] for each in json.loads(str(done.answer))["suspects"]}
    innocent = [share for name, share in shares.items() if name not in defects]
    said = max(shares.values())
    first = [name for name, share in shares.items() if math.isclose(share, said, rel_tol=1e-6)]
    return Score(
        statistics.mean(wasted_before(gate, shares, innocent) for gate in defects),
        statistics.mean(gate in shares for gate in defects),
        said,
        statistics.mean(name in defects for name in first),
        done.wall_seconds,
    )


def show(name: str, scores: list[Score]) -> None:
    mean = Score(*(statistics.mean(each) for each in zip(*scores)))
    print(
        f"{name:7} wasted {mean.wasted:4.1f}  found {mean.found:4.0%}  said {mean.said:4.0%}  "
        f"right {mean.right:4.0%}  median {statistics.median(s.seconds for s in scores):5.2f} s  "
        f"slowest {max(s.seconds for s in scores):5.2f} s",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("netlists", nargs="+", type=Path)
    parser.add_argument("--boards", type=int, default=3, help="of each kind, for each netlist")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    options = parser.parse_args()
    everything = []
    for kind in options.kinds:
        scores = [
            try_board(netlist, kind, random.Random(f"{options.seed} {kind} {netlist.stem} {n}"))
            for netlist in options.netlists
            for n in range(options.boards)
        ]
        show(kind, scores)
        everything += scores
    show("all", everything)


if __name__ == "__main__":
    main()
