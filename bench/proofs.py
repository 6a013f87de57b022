#!/usr/bin/env python3
"""Times `verify --formal` on the examples, the KISS2 machines and the sets of sixteen rules.

    bench/proofs.py [examples | kiss2 | rules]... [-- OPTION...]

The options go to regate, as in `bench/proofs.py kiss2 -- --arch auto`. Each time is that of the
whole command: compiling, Yosys and ABC. The status is 1 unless all are proved within a minute.
"""
import json
import sys
from collections.abc import Callable

from common import ROOT, corpus, measure, print_header, print_row, regate

SECONDS_ALLOWED = 60

Sources = dict[str, list[str]]


def examples() -> Sources:
    rows = [line.split("\t") for line in (ROOT / "examples" / "examples.tsv").read_text().splitlines()]
    return {row[0]: [str(ROOT / "examples" / row[1]), *row[2].split()] for row in rows[1:]}


def files(folder: str, pattern: str) -> Sources:
    return {path.stem: [str(path)] for path in sorted(corpus(folder).glob(pattern))}


GROUPS: dict[str, Callable[[], Sources]] = {
    "examples": examples,
    "kiss2": lambda: files("kiss2", "*.kiss*"),
    "rules": lambda: files("rules", "*-16.rules"),
}


def prove_group(title: str, sources: Sources, options: list[str]) -> bool:
    seconds: dict[str, float] = {}
    cpu_seconds = 0.0
    proved = 0
    for name, source in sources.items():
        run = measure([regate(), "verify", *source, "--formal", "--sim", "none", "--json",
                       "--timeout", str(SECONDS_ALLOWED), *options], check=False)
        seconds[name] = run.seconds
        cpu_seconds += run.cpu_seconds
        outcome = json.loads(run.out)["proof"] if run.out else run.err.strip()
        if outcome == "proved" and run.seconds <= SECONDS_ALLOWED:
            proved += 1
        else:
            print(f"{name}: {outcome} after {run.seconds:.1f} s", file=sys.stderr)
    slowest = max(seconds, key=lambda name: seconds[name])
    print_row(title, f"{proved} of {len(sources)}", slowest, f"{seconds[slowest]:.1f}",
              f"{cpu_seconds:.1f}")
    return proved == len(sources)


def main() -> None:
    words = sys.argv[1:]
    end = words.index("--") if "--" in words else len(words)
    if not set(words[:end]) <= set(GROUPS):
        sys.exit(__doc__)
    print_header("Sources", "Proved", "Slowest", "Its seconds", "CPU seconds of all")
    results = [prove_group(group, GROUPS[group](), words[end + 1:]) for group in words[:end] or GROUPS]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
