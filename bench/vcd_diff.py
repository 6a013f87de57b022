#!/usr/bin/env python3
"""Time and memory of `regate diff` on two VCDs of a gigabyte, which differ in their last cycle."""
import json
import random
import shutil
import sys
import tempfile
from pathlib import Path

from common import measure, print_header, print_row, regate

SIGNALS = "abcdefghijklmnop"
SIZE = 10**9


def cycle_text(cycle: int, changes: str) -> str:
    return f"#{10 * cycle}\n0!\n{changes}#{10 * cycle + 5}\n1!\n"


def write_waves(path: Path) -> int:
    """Returns the number of cycles."""
    chance = random.Random(1)
    changes = ["".join(f"b{chance.getrandbits(16):b} {name}\n" for name in SIGNALS) for _ in range(1000)]
    cycles = 0
    with path.open("w") as file:
        file.write("$timescale 1ns $end\n$scope module top $end\n$var wire 1 ! clk $end\n")
        file.writelines(f"$var wire 16 {name} {name} $end\n" for name in SIGNALS)
        file.write("$upscope $end\n$enddefinitions $end\n")
        while file.tell() < SIZE:
            file.writelines(cycle_text(cycles + at, some) for at, some in enumerate(changes))
            cycles += len(changes)
    return cycles


def main() -> None:
    regate()
    with tempfile.TemporaryDirectory() as name:
        files = [Path(name) / "first.vcd", Path(name) / "second.vcd"]
        cycles = write_waves(files[0])
        shutil.copy(files[0], files[1])
        for value, path in enumerate(files):
            with path.open("a") as file:
                file.write(cycle_text(cycles, f"b{value} a\n"))
        run = measure([regate(), "diff", *files, "--json"], check=False)
    if run.status != 1 or json.loads(run.out)["cycle"] != cycles:
        sys.exit(f"The difference is in cycle {cycles}, but regate says:\n{run.out}{run.err}")
    print_header("Bytes in each file", "Cycles", "Seconds", "MiB")
    print_row(f"{SIZE:,}", f"{cycles:,}", f"{run.seconds:.1f}", f"{run.peak_mib:.0f}")


if __name__ == "__main__":
    main()
