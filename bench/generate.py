#!/usr/bin/env python3
"""Writes a seeded random problem, for bench/versus.py to race on.

    bench/generate.py feeder NODES > f.json      a radial network with 20 outages, all observed
    bench/generate.py project STEPS > p.json     a plan with four scarce resources
    bench/generate.py clinic DISEASES > c.pl     diseases that cover 40 signs; the query is `query`
    bench/generate.py firewall HOSTS > f.pl      the links to cut between two hosts; likewise
    bench/generate.py alarms PARTS > a.pl        the broken parts behind some alarms; likewise
    bench/generate.py valves VALVES > v.pl       when valves were turned, from a log; likewise
    bench/generate.py packages COUNT > p.pl      the fewest packages to install; likewise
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
            "% clinic",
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
            "% firewall",
            ":- abducible cut/2.",
            "query :- closed(C), \\+ reach(C), wanted(W), reach(W).",
            "reach(0).",
            "reach(B) :- reach(A), link(A, B), \\+ cut(A, B).",
            f"closed({count // 2}).",
            f"wanted({count // 3}).",
            *(f"link({a}, {b})." for a, b in sorted(links)),
        ]
    )


def alarms(count: int, chance: random.Random) -> str:
    """Layers of "and" and "or" gates over the parts. Four parts are broken."""
    fails = [False] * count
    for part in chance.sample(range(count), 4):
        fails[part] = True
    facts = [f"part({part})." for part in range(count)]
    for gate in range(count, 5 * count):
        below = range(gate // count * count - count, gate // count * count)
        a, b, c = chance.sample(below, 3)
        if chance.random() < 0.25:
            facts.append(f"both({gate}, {a}, {b}).")
            fails.append(fails[a] and fails[b])
        else:
            facts += [f"either({gate}, {child})." for child in (a, b, c)]
            fails.append(fails[a] or fails[b] or fails[c])
    facts += [f"{'rings' if fails[g] else 'quiet'}({g})." for g in range(4 * count, 5 * count, 2)]
    rules = [
        "% alarms",
        ":- abducible broken/1.",
        "query :- foreach(rings(G), fails(G)), foreach(quiet(G), \\+ fails(G)).",
        "fails(E) :- part(E), broken(E).",
        "fails(G) :- either(G, C), fails(C).",
        "fails(G) :- both(G, A, B), fails(A), fails(B).",
    ]
    return "\n".join(rules + sorted(facts))


def valves(count: int, chance: random.Random) -> str:
    """A log of valves over twenty minutes, with gaps. Six of them were turned at some time."""
    last, turns = 20, {valve: chance.randint(2, 19) for valve in chance.sample(range(count), 6)}
    facts = [f"last({last}).", *(f"valve({valve})." for valve in range(count))]
    for valve in range(count):
        minutes = [minute for minute in range(1, last) if chance.random() < 0.6] + [last]
        facts += [f"logged({valve}, {t}, {int(t >= turns.get(valve, 99))})." for t in minutes]
    rules = [
        "% valves",
        ":- abducible turned/2.",
        "query :- foreach(logged(V, T, S), ( S == 1 -> open(V, T) ; \\+ open(V, T) )).",
        "open(V, T) :- T > 0, U is T - 1, ( turned(V, T) -> \\+ open(V, U) ; open(V, U) ).",
    ]
    return "\n".join(rules + facts)


def packages(count: int, chance: random.Random) -> str:
    """Each package needs services, of which each has two providers further down the list."""
    facts = [f"package({package})." for package in range(count)]
    facts += [f"wanted({package})." for package in range(3)]
    for package in range(count // 4):
        for need in range(2 * package, 2 * package + chance.randint(1, 2)):
            facts.append(f"depends({package}, {need}).")
            providers = chance.sample(range(4 * package + 3, count + 4), 2)
            facts += [f"provides({other % count}, {need})." for other in providers]
    facts += [f"conflicts({p}, {chance.randrange(3, count)})." for p in range(3, count, 2)]
    rules = [
        "% packages",
        ":- abducible install/1.",
        "query :- foreach(wanted(P), install(P)).",
        "install(P) ==> foreach(depends(P, Need), met(Need)).",
        "met(Need) :- provides(P, Need), install(P).",
        "install(P), install(Q) ==> conflicts(P, Q) | fail.",
    ]
    return "\n".join(rules + sorted(facts))


def main() -> None:
    kinds = [feeder, project, clinic, firewall, alarms, valves, packages]
    makers = {make.__name__: make for make in kinds}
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
