#!/usr/bin/env python3
"""Runs seeded random CHR programs on Culprit and on SWI-Prolog, and compares every firing."""

import argparse
import random
import subprocess
import tempfile
from pathlib import Path

CULPRIT = Path(__file__).resolve().parent.parent / "build" / "culprit"
SYMBOLS = [("a", 1), ("b", 2), ("c", 2), ("d", 1)]
BATCH = 50
DRIVER = """
show(Term) :-
    b_getval(named, Vs), copy_term_nat(Vs-Term, Copy), numbervars(Copy, 0, _),
    Copy = _-Shown, print(Shown), nl.
show_store :-
    findall(B, ( find_chr_constraint(C), blank(C, B) ), Blanks),
    msort(Blanks, Sorted), print(Sorted), nl.
blank(C, B) :- copy_term_nat(C, B), term_variables(B, Vs), maplist(=(v), Vs).
bind(X, Y) :- ( var(X), \\+ ( sub_term(S, Y), S == X ) -> X = Y ; true ).
try(Module) :- writeln(program), forall(limit(6, Module:query), show_store).
"""


def constraint(rng: random.Random, symbol: int, arguments: list[str]) -> str:
    name, arity = SYMBOLS[symbol]
    return f"{name}({', '.join(rng.choices(arguments, k=arity))})"


def rule(rng: random.Random, number: int) -> str:
    """The body posts only symbols that come after all the heads, so every program ends."""
    symbols = rng.choices(range(len(SYMBOLS)), k=rng.choice([1, 2, 2, 2, 3]))
    patterns = ["_X", "_Y", "_Z"] * 4 + ["0", "1", "f(_X)"]
    heads = [constraint(rng, symbol, patterns) for symbol in symbols]
    known = ["0"] + [name for name in ("_X", "_Y", "_Z") if name in "".join(heads)]
    split = rng.choice([len(heads), rng.randrange(len(heads))])
    kept, removed = ", ".join(heads[:split]), ", ".join(heads[split:])
    head = f"{kept} ==>" if not removed else f"{kept} \\ {removed} <=>".removeprefix(" \\ ")
    test = rng.choice(["==", "\\=="]).join(f" {name} " for name in rng.choices(known, k=2))
    body = [f"show({number}-[{', '.join(known)}])"]
    for _ in range(rng.randrange(3) if max(symbols) + 1 < len(SYMBOLS) else 0):
        post = constraint(rng, rng.randrange(max(symbols) + 1, len(SYMBOLS)), known)
        body.append(f"( {post} ; true )" if rng.random() < 0.1 else post)
    return f"{head} {rng.choice(['true', test])} | {', '.join(body)}."


def program(seed: int, kind: str) -> str:
    rng = random.Random(seed)
    values = ["0", "1", "2", "f(0)"] + (["P", "Q", "f(R)"] * 2 if kind != "ground" else [])
    bindings = ["bind(P, 0)", "bind(Q, 1)", "bind(R, 0)", "bind(Q, f(R))"]
    bindings += ["bind(P, Q)", "bind(R, P)"] * 2 if kind == "aliased" else []
    steps = ["b_setval(named, [P, Q, R])"]
    for _ in range(rng.randint(6, 18)):
        is_binding = kind != "ground" and rng.random() < 0.25
        step = rng.choice(bindings) if is_binding else constraint(rng, rng.randrange(4), values)
        steps.append(f"( {step} ; true )" if rng.random() < 0.1 else step)
    rules = "\n".join(rule(rng, number) for number in range(rng.randint(2, 5)))
    return (
        f":- module(p{seed}, []).\n:- use_module(library(chr)).\n"
        f":- chr_constraint a/1, b/2, c/2, d/1.\n{rules}\nquery :- {', '.join(steps)}.\n"
    )


def transcripts(command: list[str]) -> list[str]:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    return done.stdout.split("program\n")[1:]


def run_batch(seeds: range, kind: str) -> list[tuple[int, str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            Path(folder, f"p{seed}.pl").write_text(program(seed, kind))
        driver = Path(folder, "driver.pl")
        driver.write_text(
            ":- use_module(library(chr)).\n"
            + "".join(f":- use_module(p{seed}).\n" for seed in seeds)
            + f"{DRIVER}main :- {', '.join(f'try(p{seed})' for seed in seeds)}.\n"
        )
        ours = transcripts([str(CULPRIT), "run", str(driver), "-g", "main"])
        theirs = transcripts(["swipl", "-q", "-g", "main", "-t", "halt", str(driver)])
    return list(zip(seeds, ours, theirs, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["ground", "variables", "aliased"])
    parser.add_argument("count", type=int)
    parser.add_argument("--show", action="store_true", help="print the programs that differ")
    options = parser.parse_args()
    same = reordered = 0
    for first in range(0, options.count, BATCH):
        seeds = range(first, min(first + BATCH, options.count))
        for seed, ours, theirs in run_batch(seeds, options.kind):
            if ours == theirs:
                same += 1
                continue
            reordered += sorted(ours.splitlines()) == sorted(theirs.splitlines())
            if options.show:
                print(program(seed, options.kind), ours.split(), theirs.split(), sep="\n")
    others = options.count - same - reordered
    print(f"{same} alike, {reordered} differ in order alone, {others} differ otherwise")


if __name__ == "__main__":
    main()
