#!/usr/bin/env python3
"""Shows how the time grows with the size of the work, and what a second thread gains.

    bench/scale.py single           one stuck gate, among more gates and more tests
    bench/scale.py batch NETLIST    a lot of boards, each with one stuck gate and 20 tests;
                                    further arguments go to culprit batch

Times are wall-clock seconds.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from versus import CULPRIT


def measure(*arguments: object) -> tuple[float, float]:
    """The seconds, and the megabytes of the largest process."""
    command = ["/usr/bin/time", "-f", "%M", CULPRIT, *map(str, arguments)]
    start = time.perf_counter()
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024


def adder(gates: int) -> str:
    """A ripple adder of 32 bits, again and again on its own sum."""
    lines = [f"INPUT({name}{bit})" for name in ("s0_", "b") for bit in range(32)] + ["INPUT(c)"]
    carry, rounds = "c", gates // 160
    for turn in range(1, rounds + 1):
        for bit in range(32):
            a, own = f"s{turn - 1}_{bit}", f"{turn}_{bit}"
            lines += [f"h{own} = XOR({a}, b{bit})", f"s{own} = XOR(h{own}, {carry})"]
            lines += [f"g{own} = AND({a}, b{bit})", f"p{own} = AND(h{own}, {carry})"]
            lines += [f"c{own} = OR(g{own}, p{own})"]
            carry = f"c{own}"
    return "\n".join(lines + [f"OUTPUT(s{rounds}_{bit})" for bit in range(32)])


def single(folder: Path) -> None:
    netlist, tests = folder / "adder.bench", folder / "tests.csv"
    for gates, count in [(1600, 1000), (16000, 1000), (1600, 10000), (16000, 10000)]:
        netlist.write_text(adder(gates))
        measure("simulate", netlist, "--fault", "h5_7=0", "--tests", count, "-o", tests)
        options = ["--observations", tests, "--minimal", "cardinality", "--format", "json"]
        one, two = (
            min(measure("diagnose", netlist, *options, "--threads", threads)[0] for _ in range(3))
            for threads in (1, 2)
        )
        print(f"{gates:6} gates {count:6} tests  {one:.3f} s, and on two threads {two:.3f} s")


def batch(folder: Path, netlist: Path) -> None:
    kinds = 200
    for seed in range(kinds):
        measure("simulate", netlist, "--random-faults", 1, "--seed", seed, "-o", folder / f"{seed}.csv")
    for count, threads in [(1000, 2), (10000, 1), (10000, 2)]:
        jobs = [{"id": f"board{n}", "observations": f"{n % kinds}.csv"} for n in range(count)]
        (folder / "jobs.jsonl").write_text("\n".join(map(json.dumps, jobs)))
        options = ["--model", netlist, "--threads", threads, *sys.argv[3:]]
        out = folder / f"out-{count}-{threads}"
        seconds, megabytes = measure("batch", folder / "jobs.jsonl", "--out", out, *options)
        print(f"{count:6} jobs, {threads} at a time  {seconds:6.2f} s  {megabytes:4.0f} MB", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        if sys.argv[1:] == ["single"]:
            single(Path(scratch))
        elif sys.argv[1:2] == ["batch"] and len(sys.argv) > 2:
            batch(Path(scratch), Path(sys.argv[2]))
        else:
            raise SystemExit(__doc__)
