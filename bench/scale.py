#!/usr/bin/env python3
"""Measures what has no peer: growth with the size of the work, threads, counts and bounds.

    bench/scale.py single [NETLIST...]   one stuck gate, among more gates and more tests
    bench/scale.py batch NETLIST         a lot of boards, each with one stuck gate and 20 tests;
                                         further arguments go to culprit batch
    bench/scale.py count NETLIST...      the smallest diagnoses, counted within a second;
                                         each netlist has a .csv beside it
    bench/scale.py plans FILE...         schedules and lower bounds after ten seconds
    bench/scale.py engines               starting, long loops, and ten times the work for CHR

Times are wall-clock seconds.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from timing import CULPRIT, HERE, Run, median_of, run


def measure(*arguments: object) -> Run:
    return run([CULPRIT, *arguments])


def typical(*arguments: object) -> Run:
    return median_of([CULPRIT, *arguments])


def shown(done: Run) -> str:
    return f"{done.wall_seconds:7.3f} s {done.megabytes:4.0f} MB"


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


def find_stuck(title: str, netlist: Path, tests: Path, *simulation: object) -> None:
    measure("simulate", netlist, *simulation, "-o", tests)
    options = ["--observations", tests, "--minimal", "cardinality", "--format", "json"]
    one, two = (typical("diagnose", netlist, *options, "--threads", count) for count in (1, 2))
    print(f"{title:26} {shown(one)}, and on two threads {shown(two)}")


def single(folder: Path, arguments: list[str]) -> None:
    netlist, tests = folder / "adder.bench", folder / "tests.csv"
    for gates, count in [(1600, 1000), (16000, 1000), (1600, 10000), (16000, 10000)]:
        netlist.write_text(adder(gates))
        title = f"{gates} gates, {count} tests"
        find_stuck(title, netlist, tests, "--fault", "h5_7=0", "--tests", count)
    for path in map(Path, arguments):
        find_stuck(f"{path.stem}, 200 tests", path, tests, "--random-faults", 1, "--tests", 200)


def batch(folder: Path, arguments: list[str]) -> None:
    netlist, kinds = Path(arguments[0]).resolve(), 200
    for seed in range(kinds):
        tests = folder / f"{seed}.csv"
        measure("simulate", netlist, "--random-faults", 1, "--seed", seed, "-o", tests)
    for count, threads in [(1000, 2), (10000, 1), (10000, 2)]:
        jobs = [{"id": f"board{n}", "observations": f"{n % kinds}.csv"} for n in range(count)]
        (folder / "jobs.jsonl").write_text("\n".join(map(json.dumps, jobs)))
        options = ["--model", netlist, "--threads", threads, *arguments[1:]]
        options += ["--out", folder / f"{count}-{threads}"]
        done = measure("batch", folder / "jobs.jsonl", *options)
        print(f"{count:6} jobs, {threads} at a time {shown(done)}", flush=True)


def count_diagnoses(folder: Path, arguments: list[str]) -> None:
    options = "--minimal cardinality --count --threads 1 --timeout 1 --format json".split()
    counts = []
    for path in map(Path, arguments):
        done = measure("diagnose", path, "--observations", path.with_suffix(".csv"), *options)
        report = json.loads(str(done.answer))
        if report["status"] != "stopped":
            counts.append(int(report["count"]))
    large = sum(count > 100_000 for count in counts)
    print(f"{len(counts)} of {len(arguments)} done; {large} above 100,000; most {max(counts):,}")


def plans(folder: Path, arguments: list[str]) -> None:
    gaps = []
    for path in map(Path, arguments):
        done = measure("plan", path, "--timeout", 10, "--format", "json")
        report = json.loads(str(done.answer))
        end, bound = report["makespan"], report["lower_bound"]
        gaps.append(end / bound - 1)
        print(f"{path.stem:12} {end:5}, at least {bound:5} {shown(done)}", flush=True)
    print(f"{gaps.count(0)} of {len(gaps)} proved; mean gap {statistics.mean(gaps):.1%}")


def engines(folder: Path, arguments: list[str]) -> None:
    program = folder / "loops.pl"
    program.write_text("""
        down(N) :- ( N =:= 0 -> true ; M is N - 1, down(M) ).
        churn(N) :- forall(between(1, N, I), ( assertz(f(I)), retract(f(I)) )).""")
    sets, subtract = HERE / "chr" / "disjoint_sets.pl", HERE / "chr" / "subtract.pl"
    for file, goal in [
        (program, "true"),
        (program, "down(100000000)"),
        (program, "churn(5000000)"),
        (sets, "main"),
        (sets, "singletons(600000), joins(900000, 600000, 7), groups(0), report"),
        (subtract, "main"),
        (subtract, "divisor(21), divisor(400000020), report"),
    ]:
        print(f"{shown(typical('run', file, '-g', goal))}  {file.stem}: {goal}", flush=True)


if __name__ == "__main__":
    kinds = dict(single=single, batch=batch, count=count_diagnoses, plans=plans, engines=engines)
    kind, *rest = sys.argv[1:] or [""]
    if kind not in kinds or (not rest and kind not in ("single", "engines")):
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        kinds[kind](Path(scratch), rest)
