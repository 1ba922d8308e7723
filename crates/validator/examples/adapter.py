#!/usr/bin/env python3
"""OPRA_m in Python, answering the questions of `validator audit --exec`.

    validator audit --m 3 --exec 'python3 adapter.py'

To test your own code, keep `answer` and `main`, and replace the three functions they call.
"""
import math
import sys
from fractions import Fraction
from typing import Optional

# (i, j) for i_j, and (None, i) for s_i.
Relation = tuple[Optional[int], int]


def sums(m: int, a: int, b: int) -> list[int]:
    """The sectors in which an angle of sector a plus one of sector b can lie."""
    slack: int = a % 2 * (b % 2)
    return [c % (4 * m) for c in range(a + b - slack, a + b + slack + 1)]


def triangle(m: int, u: int, v: int, w: int) -> bool:
    signs: set[int] = {0 if c % (2 * m) == 0 else 1 if c < 2 * m else -1 for c in (u, v, w)}
    return len(signs) == 1 and (u, v, w) != (2 * m,) * 3


def compose(m: int, ab: Relation, bc: Relation) -> set[Relation]:
    (i, j), (k, l) = ab, bc
    if i is None:
        return {(None, s) for s in sums(m, j, l)} if k is None else {(s, l) for s in sums(m, j, k)}
    if k is None:
        return {(i, t) for t in sums(m, j, -l)}
    result: set[Relation] = {(None, s) for s in sums(m, i, -l) if j == k}
    for v in sums(m, k, -j):
        for u in range(4 * m):
            for w in sums(m, 2 * m - u, -v):
                if triangle(m, u, v, w):
                    result |= {(s, t) for s in sums(m, i, -u) for t in sums(m, l, w)}
    return result


def converse(m: int, relation: Relation) -> Relation:
    i, j = relation
    return (None, -j % (4 * m)) if i is None else (j, i)


def qualify(m: int, scene: list[Fraction]) -> Relation:
    def sector(degrees: Fraction) -> int:
        return (math.floor(degrees * m / 180) + math.ceil(degrees * m / 180)) % (4 * m)

    ax, ay, a_heading, bx, by, b_heading = scene
    dx, dy = bx - ax, by - ay
    if dx == dy == 0:
        return None, sector(b_heading - a_heading)
    line: Fraction = Fraction(math.degrees(math.atan2(dy, dx)))
    if dx == 0 or dy == 0 or abs(dx) == abs(dy):  # Only these lines can lie exactly on a ray.
        line = Fraction(round(line))
    return sector(line - a_heading), sector(line + 180 - b_heading)


def parse(name: str) -> Relation:
    i, j = name.split("_")
    return None if i == "s" else int(i), int(j)


def show(relation: Relation) -> str:
    return f"{'s' if relation[0] is None else relation[0]}_{relation[1]}"


def answer(verb: str, m: int, arguments: list[str]) -> str:
    if verb == "compose":
        return "(" + " ".join(map(show, compose(m, *map(parse, arguments)))) + ")"
    if verb == "converse":
        return show(converse(m, parse(arguments[0])))
    if verb == "qualify":
        return show(qualify(m, [Fraction(number) for number in arguments]))
    return "unsupported"


def main() -> None:
    for line in sys.stdin:
        verb, m, *arguments = line.split()
        print(answer(verb, int(m), arguments), flush=True)


if __name__ == "__main__":
    main()
