#!/usr/bin/env python3
"""Prints models/multiplier.json: an 8-bit array multiplier, tested with one gate stuck at 0."""

import json
import random
from typing import NamedTuple

WIDTH = 8
STUCK_GATE = "row4_col3_half"
TESTS = 16


class Gate(NamedTuple):
    name: str
    kind: str
    inputs: list[str]
    output: str


class Multiplier:
    """Adds one row of partial products after another, each with a ripple-carry adder."""

    def __init__(self) -> None:
        self.gates: list[Gate] = []
        total = [self.partial_product(0, column) for column in range(WIDTH)]
        for row in range(1, WIDTH):
            carry: list[str] = []
            for column in range(WIDTH):
                place = row + column
                bits = [self.partial_product(row, column), *total[place : place + 1], *carry]
                digit, carry_out = self.add(f"row{row}_col{column}", bits)
                total[place : place + 1] = [digit]
                carry = [carry_out]
            total += carry
        outputs = {wire: f"p{place}" for place, wire in enumerate(total)}
        self.gates = [g._replace(output=outputs.get(g.output, g.output)) for g in self.gates]

    def gate(self, name: str, kind: str, *inputs: str) -> str:
        self.gates.append(Gate(name, kind, list(inputs), f"w{len(self.gates)}"))
        return self.gates[-1].output

    def partial_product(self, row: int, column: int) -> str:
        return self.gate(f"row{row}_col{column}_term", "and", f"a{column}", f"b{row}")

    def add(self, cell: str, bits: list[str]) -> tuple[str, str]:
        """The sum and the carry of two or three bits."""
        half = self.gate(f"{cell}_half", "xor", *bits[:2])
        both = self.gate(f"{cell}_both", "and", *bits[:2])
        if len(bits) == 2:
            return half, both
        digit = self.gate(f"{cell}_sum", "xor", half, bits[2])
        ripple = self.gate(f"{cell}_ripple", "and", half, bits[2])
        return digit, self.gate(f"{cell}_carry", "or", both, ripple)

    def run(self, a: int, b: int, stuck: str | None) -> dict[str, int]:
        """The values of the inputs and the outputs."""
        factors = {"a": a, "b": b}
        wires = {f"{name}{bit}": factors[name] >> bit & 1 for name in "ab" for bit in range(WIDTH)}
        for gate in self.gates:
            x, y = (wires[wire] for wire in gate.inputs)
            right = {"and": x & y, "or": x | y, "xor": x ^ y}[gate.kind]
            wires[gate.output] = 0 if gate.name == stuck else right
        return {wire: value for wire, value in wires.items() if not wire.startswith("w")}


def main() -> None:
    multiplier = Multiplier()
    chance = random.Random(1)
    factors = [(chance.getrandbits(WIDTH), chance.getrandbits(WIDTH)) for _ in range(TESTS)]
    for a, b in factors:
        healthy = multiplier.run(a, b, None)
        assert sum(healthy[f"p{bit}"] << bit for bit in range(2 * WIDTH)) == a * b

    def lines(items: list[object]) -> str:
        return "[\n    " + ",\n    ".join(json.dumps(item) for item in items) + "\n  ]"

    components: list[object] = [
        {"id": gate.name, "type": gate.kind, "inputs": gate.inputs, "output": gate.output}
        for gate in multiplier.gates
    ]
    print(f"""{{
  "kind": "circuit",
  "version": 1,
  "name": "{WIDTH}-bit multiplier",
  "inputs": {json.dumps([f"{name}{bit}" for name in "ab" for bit in range(WIDTH)])},
  "outputs": {json.dumps([f"p{bit}" for bit in range(2 * WIDTH)])},
  "components": {lines(components)},
  "observations": {lines([multiplier.run(a, b, STUCK_GATE) for a, b in factors])}
}}""")


if __name__ == "__main__":
    main()
