"""Runs a command, and takes its time and memory."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
CULPRIT = str(HERE.parent / "build" / "culprit")
RUNS = int(os.environ.get("RUNS", "3"))
Reader = Callable[[str], object]


class Run(NamedTuple):
    answer: object
    seconds: float  # Of the processor.
    wall_seconds: float
    megabytes: float  # Of the largest process.


def run(command: Sequence[object], read: Reader = str) -> Run:
    """A child of Python would count Python's memory as its own, so GNU time stands between."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        words = ["/usr/bin/time", "-f", "%M", *map(str, command)]
        start = time.perf_counter()
        process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        wall_seconds = time.perf_counter() - start
        output.seek(0)
        messages.seek(0)
        *said, kilobytes = messages.read().splitlines()
        if command[0] == CULPRIT and os.waitstatus_to_exitcode(status) not in (0, 3):
            raise SystemExit("\n".join(said))
        seconds = usage.ru_utime + usage.ru_stime
        return Run(read(output.read()), seconds, wall_seconds, int(kilobytes) / 1024)


def median_of(command: Sequence[object], read: Reader = str) -> Run:
    """Each figure is the median of a few runs."""
    answers, *figures = zip(*(run(command, read) for _ in range(RUNS)))
    return Run(answers[0], *(statistics.median(each) for each in figures))


def without_loading(command_for: Callable[[str], Sequence[object]]) -> Run:
    """A run of main/0, less the time of loading alone."""
    loading = median_of(command_for("true")).seconds
    whole = median_of(command_for("main"))
    return whole._replace(seconds=max(whole.seconds - loading, 0.001))
