#!/usr/bin/env python3
"""Time and memory from a byte pattern to minimised sums of products in Verilog."""
import json
import random
import tempfile
from pathlib import Path

from common import measure, print_header, print_row, regate


def words(count: int) -> str:
    chance = random.Random(1)
    return "|".join("".join(chance.choices("abcdefghijklmnopqrstuvwxyz", k=chance.randint(5, 10))) for _ in range(count))


def patterns(states: int, listed: int, sought: int) -> dict[str, str]:
    """The two numbers of words are those that give a little over so many states."""
    distance = states.bit_length() - 1
    counted = f"[0-9a-f]{{{states // 2}}}:\\w{{{states // 2}}}"
    return {
        f"`{counted}`": counted,
        f"`(?s).*a.{{{distance}}}`": f"(?s).*a.{{{distance}}}",
        f"One of {listed:,} words": words(listed),
        f"A search for {sought:,} words": f"(?s).*(?:{words(sought)})",
    }


def main() -> None:
    regate()
    print_header("Pattern", "States", "Seconds", "MiB")
    with tempfile.TemporaryDirectory() as name:
        source = Path(name) / "pattern.regex"
        for title, pattern in (patterns(1000, 230, 170) | patterns(10_000, 3700, 2000)).items():
            source.write_text(pattern)
            states = json.loads(measure([regate(), "info", source, "--json"]).out)["states"]
            run = measure([regate(), "compile", source, "-o", Path(name) / "matcher.v"])
            print_row(title, f"{states:,}", f"{run.seconds:.2f}", f"{run.peak_mib:.0f}")


if __name__ == "__main__":
    main()
