#!/usr/bin/env python3
"""Writes a seeded random problem, for bench/versus.py to race on.

    bench/generate.py feeder NODES > f.json      a radial network with 20 outages, all observed
    bench/generate.py project STEPS > p.json     a plan with four scarce resources
    bench/generate.py clinic DISEASES > c.pl     diseases that cover 40 signs; the query is `query`
    bench/generate.py firewall HOSTS > f.pl      the links to cut between two hosts; likewise
"""

import argparse
import json
import random


def feeder(count: int, chance: random.Random) -> str:
    parents = [0] + [chance.randrange(node // 2, node) for node in range(1, count)]
    broken: set[int] = set()
    while len(broken) < 20:
        broken.add(chance.randrange(count // 100, count))
    lit = [True]
    for node in range(1, count):
        lit.append(lit[parents[node]] and node not in broken)
    wires = [{"id": f"w{n}", "from": f"n{parents[n]}", "to": f"n{n}"} for n in range(1, count)]
    seen = {f"n{node}": lit[node] for node in range(count)}
    plants = [{"id": "plant", "at": "n0"}]
    return json.dumps({"kind": "power", "plants": plants, "wires": wires, "observations": [seen]})


def project(count: int, chance: random.Random) -> str:
    resources = {f"r{number}": 15 for number in range(4)}
    steps = [
        {
            "id": f"s{step}",
            "duration": chance.randint(1, 10),
            "after": [f"s{chance.randrange(max(0, step - 50), step)}" for _ in range(min(step, 2))],
            "needs": {name: chance.randint(1, 9) for name in chance.sample(sorted(resources), 2)},
        }
        for step in range(count)
    ]
    return json.dumps({"kind": "plan", "resources": resources, "steps": steps})


def clinic(count: int, chance: random.Random) -> str:
    signs = [chance.sample(range(count), 25) for _ in range(count)]
    shown = {sign for disease in range(6) for sign in signs[disease][:7]}
    return "\n".join(
        [
            ":- abducible has/1.",
            "query :- foreach(shown(S), explained(S)).",
            "explained(S) :- causes(D, S), has(D).",
            "has(A), has(B) ==> clash(A, B) | fail.",
            *(f"causes({disease}, {sign})." for disease in range(count) for sign in signs[disease]),
            *(f"shown({sign})." for sign in sorted(shown)),
            *(f"clash({disease}, {chance.randrange(count)})." for disease in range(6, count, 2)),
        ]
    )


def firewall(count: int, chance: random.Random) -> str:
    links = {(host, (host + 1) % count) for host in range(count)}
    links |= {(chance.randrange(count), chance.randrange(count)) for _ in range(3 * count)}
    return "\n".join(
        [
            ":- abducible cut/2.",
            "query :- closed(C), \\+ reach(C), wanted(W), reach(W).",
            "reach(0).",
            "reach(B) :- reach(A), link(A, B), \\+ cut(A, B).",
            f"closed({count // 2}).",
            f"wanted({count // 3}).",
            *(f"link({a}, {b})." for a, b in sorted(links)),
        ]
    )


def main() -> None:
    makers = {"feeder": feeder, "project": project, "clinic": clinic, "firewall": firewall}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=makers)
    parser.add_argument("size", type=int)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    print(makers[options.kind](options.size, random.Random(options.seed)))


if __name__ == "__main__":
    main()
