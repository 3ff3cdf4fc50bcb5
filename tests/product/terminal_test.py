"""The top level leaves a terminal as it found it, when it is ended or suspended."""

import os
import pty
import select
import signal
import tempfile
import termios
import time
import unittest
from collections.abc import Callable

PATIENCE = 30  # Seconds.
# What to type so that it waits for a line, for a key after an answer, and for a key within a query.
WAITS = {
    "line": ("abc", "abc"),
    "answer": ("member(X, [1, 2]).\n", "X = 1 "),
    "key": ("X is 6 * 7, write(X), get_single_char(_).\n", "42"),
}


def run_as_job(command: tuple[str, ...], home: str) -> None:
    """Stands in for a shell, but leaves the terminal's modes alone, as some shells do."""
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    job = os.fork()
    if job == 0:
        os.setpgid(0, 0)
        os.tcsetpgrp(0, os.getpid())
        signal.signal(signal.SIGTTOU, signal.SIG_DFL)
        os.execve(command[0], command, {**os.environ, "HOME": home, "TERM": "xterm"})
    while os.WIFSTOPPED(os.waitpid(job, os.WUNTRACED)[1]):
        os.write(1, b"[suspended]")
    os.write(1, b"[ended]")
    signal.pause()


class TopLevel(unittest.TestCase):
    def start(self, wait: str, command: tuple[str, ...] = (os.environ["CULPRIT"],)) -> None:
        home = self.enterContext(tempfile.TemporaryDirectory())
        shell, self.terminal = pty.fork()
        if shell == 0:
            try:
                run_as_job(command, home)
            finally:
                os._exit(0)
        self.addCleanup(os.waitpid, shell, 0)
        self.addCleanup(os.close, self.terminal)  # The hang-up ends both processes.
        self.seen = b""
        self.expect("?- ")
        self.job = os.tcgetpgrp(self.terminal)
        self.type_and_expect(*WAITS[wait])
        self.until(self.is_waiting)

    def program(self) -> int:
        """The job, or its child if the job is a script."""
        with open(f"/proc/{self.job}/task/{self.job}/children") as children:
            return int(children.read() or self.job)

    def until(self, holds: Callable[[], bool]) -> None:
        end = time.monotonic() + PATIENCE
        while not holds():
            self.assertLess(time.monotonic(), end, self.seen)
            if select.select([self.terminal], [], [], 0.01)[0]:
                self.seen += os.read(self.terminal, 4096)

    def expect(self, text: str) -> None:
        self.until(lambda: text.encode() in self.seen)
        self.seen = self.seen.partition(text.encode())[2]

    def type_and_expect(self, keys: str, text: str) -> None:
        self.until(self.is_waiting)
        os.write(self.terminal, keys.encode())
        self.expect(text)

    def is_usual(self) -> bool:
        wanted = termios.ICANON | termios.ECHO
        return bool(termios.tcgetattr(self.terminal)[3] & wanted == wanted)

    def is_waiting(self) -> bool:
        with open(f"/proc/{self.job}/stat") as status:
            return not self.is_usual() and status.read().rpartition(") ")[2].startswith("S")

    def test_a_signal_that_ends_it(self) -> None:
        for wait in WAITS:
            for ending in (signal.SIGTERM, signal.SIGHUP):
                with self.subTest(f"{wait}, {ending.name}"):
                    self.start(wait)
                    os.kill(self.job, ending)
                    self.expect("[ended]")
                    self.assertTrue(self.is_usual())

    def test_a_signal_reaches_no_other_process_of_its_group(self) -> None:
        self.start("line", ("/bin/sh", "-c", '"$CULPRIT"; echo "[code $?]"'))
        os.kill(self.program(), signal.SIGTERM)
        self.expect("[code 143]")

    def test_ctrl_z_twice(self) -> None:
        for wait, keys, text in (
            ("line", " = X.\n", "X = abc"),
            ("answer", ";", "X = 2"),
            ("key", "k", "X = 42"),
        ):
            with self.subTest(wait):
                self.start(wait)
                for _ in range(2):
                    self.type_and_expect("\x1a", "[suspended]")
                    self.assertTrue(self.is_usual())
                    os.kill(self.job, signal.SIGCONT)
                self.type_and_expect(keys, text)

    def test_ctrl_c_gives_a_fresh_prompt(self) -> None:
        for wait in WAITS:
            with self.subTest(wait):
                self.start(wait)
                self.type_and_expect("\x03", "?- ")
                self.type_and_expect("X is 2 + 3.\n", "X = 5")


if __name__ == "__main__":
    unittest.main()
