"""A picture is well-formed XML, whatever characters the names hold."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

CONTROLS = "".join(map(chr, range(1, 32)))
NAMES = ["a\uffff", "b\ufffe", f"c{CONTROLS}", "d&#xFFFF;&#1;", "e]]><!--\\", "f\x7f\x85\U0010ffff"]


class Pictures(unittest.TestCase):
    def check(self, text: str, command: str, file: str = "m.json", *options: str) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, file).write_text(text)
            arguments = [os.environ["CULPRIT"], command, file, *options, "--format", "svg"]
            picture = subprocess.check_output(arguments, cwd=folder)
        self.assertIn("a?", "".join(ElementTree.fromstring(picture).itertext()))

    def test_a_circuit(self) -> None:
        gates = [{"id": name, "type": "not", "inputs": ["x"], "output": name} for name in NAMES]
        model = {"kind": "circuit", "name": NAMES[0], "inputs": ["x"], "outputs": NAMES}
        seen = [{"x": 0, NAMES[0]: 0}]
        self.check(json.dumps({**model, "components": gates, "observations": seen}), "diagnose")

    def test_a_network(self) -> None:
        wires = [{"id": name, "from": "x", "to": name} for name in NAMES]
        model = {"kind": "power", "plants": [{"id": "p", "at": "x"}], "wires": wires}
        self.check(json.dumps({**model, "observations": [{NAMES[0]: False}]}), "diagnose")

    def test_a_plan(self) -> None:
        steps = [{"id": name, "duration": 1} for name in NAMES]
        self.check(json.dumps({"kind": "plan", "name": NAMES[0], "steps": steps}), "plan")

    def test_an_explanation(self) -> None:
        theory = r""":- abducible p/1.
            q :- p('a\xFFFF\'), p('b\xFFFE\\x1\')."""
        self.check(theory, "abduce", "t.pl", "-q", "q")


if __name__ == "__main__":
    unittest.main()
