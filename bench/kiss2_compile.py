#!/usr/bin/env python3
"""How long each LGSynth91 machine takes to compile. The target is 5 s. --verify SIM checks each too."""
import argparse
import json
import sys

from common import corpus, measure, print_header, print_row, regate

TARGET_SECONDS = 5.0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--verify", metavar="SIM", choices=["none", "icarus", "verilator"])
    simulator: str | None = parser.parse_args().verify

    print_header("Machine", "Inputs", "Outputs", "States", "Seconds", "CPU seconds", "MiB", "Verified")
    seconds: dict[str, float] = {}
    failures = 0
    for path in sorted(corpus("kiss2").glob("*.kiss2")):
        sizes = json.loads(measure([regate(), "info", path, "--json"]).out)
        run = measure([regate(), "compile", path])
        seconds[path.stem] = run.seconds
        verdict = "not run"
        if simulator:
            passed = measure([regate(), "verify", path, "--sim", simulator], check=False).status == 0
            verdict = "yes" if passed else "NO"
        failures += verdict == "NO" or run.seconds > TARGET_SECONDS
        print_row(path.stem, sizes["input_bits"], sizes["output_bits"], sizes["states"],
                  f"{run.seconds:.2f}", f"{run.cpu_seconds:.2f}", f"{run.peak_mib:.0f}", verdict)
    slowest = max(seconds, key=seconds.__getitem__)
    print(f"\n{len(seconds)} machines. Slowest: {slowest}, {seconds[slowest]:.2f} s. Failures: {failures}.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
