"""What may have been misread or missed is said, in the report or in a warning."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path


def culprit(files: dict[str, bytes], *words: str, given: bytes = b"") -> tuple[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        done = subprocess.run(
            [os.environ["CULPRIT"], *words], cwd=folder, input=given, capture_output=True
        )
    return done.stdout.decode(), done.stderr.decode()


class PrunedDiagnoses(unittest.TestCase):
    def diagnose(self, wanted: str, *options: str) -> str:
        theory = f""":- abducible faulty/1.
            :- observable seen/2.
            explained :- seen(a, down), once((component(C), faulty(C))), C = {wanted}."""
        files = {
            "m.json": b'{"kind": "mine", "components": ["a", "b"]}',
            "t.pl": theory.encode(),
            "s.csv": b"a\ndown\n",
        }
        words = ["diagnose", "m.json", "--theory", "t.pl", "--observations", "s.csv"]
        return culprit(files, *words, *options)[0]

    def test_a_list_says_why_it_may_not_be_whole(self) -> None:
        text = self.diagnose("_", "--engine", "search")
        self.assertIn("The list may not be whole.", text)
        self.assertEqual(text.count("A cut or once/1 in the theory threw away"), 1)
        report = json.loads(self.diagnose("_", "--engine", "search", "--format", "json"))
        self.assertFalse(report["complete"])
        self.assertIn("A cut", report["notes"][0])

    def test_an_empty_list_does_not_claim_that_there_is_no_diagnosis(self) -> None:
        text = self.diagnose("b", "--engine", "search")
        self.assertIn("a cut may have hidden some", text)
        self.assertNotIn("No set of faulty", text)

    def test_the_compiled_engine_needs_no_such_note(self) -> None:
        text = self.diagnose("b")
        self.assertIn("The only minimal diagnosis is that b is faulty.", text)
        self.assertNotIn("A cut", text)


class OpenedFiles(unittest.TestCase):
    def run_goal(self, content: bytes, goal: str) -> tuple[str, str]:
        return culprit({"t.pl": b"", "d": content}, "run", "t.pl", "-g", goal, given=content)

    def test_text_is_decoded_and_a_guess_draws_a_warning(self) -> None:
        goal = "open(d, read, S), json_read(S, [A]), atom_codes(A, Codes), print(Codes)"
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]:
            with self.subTest(encoding):
                output, messages = self.run_goal('[\r\n"é€"]'.encode(encoding), goal)
                self.assertEqual(output.strip(), "[233,8364]")
                self.assertEqual(messages.count("warning"), int(encoding == "cp1252"))

    def test_bytes_and_line_ends_of_other_files_stay(self) -> None:
        goal = "open(d, read, S, [type(binary)]), get_byte(S, B), print(B)"
        self.assertEqual(self.run_goal(b"\x80", goal)[0].strip(), "128")
        goal = "open(d, read, S), get_code(S, C), print(C)"
        self.assertEqual(self.run_goal(b"\r\n", goal)[0].strip(), "13")

    def test_what_cannot_be_decoded_is_an_error(self) -> None:
        self.assertIn("byte 2 is not text", self.run_goal(b"a\x81", "open(d, read, _)")[1])
        goal = "open('/dev/stdin', read, S), get_char(S, _)"
        self.assertIn("is not UTF-8", self.run_goal(b"\xe9\n", goal)[1])


if __name__ == "__main__":
    unittest.main()
