"""What the benchmarks share: the program, the public data, timing, the yardstick and tables."""
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ.get("REGATE_CORPUS", ROOT.parent / "shared" / "data"))


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str
    seconds: float
    cpu_seconds: float
    peak_mib: float


def regate() -> str:
    """The program to measure: $REGATE, else a fresh build, with the peers installed."""
    if "REGATE" not in os.environ:
        subprocess.run([ROOT / "scripts" / "setup", "bench"], check=True)
        os.environ["REGATE"] = str(ROOT / "build" / "regate")
    return os.environ["REGATE"]


def shared(path: Path) -> Path:
    """A path that comes with the public data. Without it, the benchmark is skipped."""
    if not path.exists():
        print(f"Skipped: {path} is absent. Set REGATE_CORPUS to the folder of public data.")
        sys.exit(0)
    return path


def corpus(relative: str) -> Path:
    return shared(CORPUS / relative)


def baselines() -> Any:
    return json.loads(shared(CORPUS.parent / "baselines.json").read_text())


def measure(command: Sequence[str | Path], cwd: Path | None = None, check: bool = True) -> Run:
    """Runs a command once. GNU time stands between, so that Python's own memory is not counted."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", "-o", usage.name, *command],
                              cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, errors="replace")
        seconds = time.perf_counter() - start
        user, system, peak_kib = map(float, usage.read().split()[-3:])
    if check and done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return Run(done.returncode, done.stdout, done.stderr, seconds, user + system, peak_kib / 1024)


def ice40_cost(verilog: Path, top: str, fmax: bool = False) -> dict[str, float]:
    """The yardstick's `cells`, `luts`, `flops` and, on request, `fmax_mhz`."""
    yardstick = shared(CORPUS.parent / "tools" / "ice40_cost.py")
    cost: dict[str, float] = json.loads(
        measure([sys.executable, yardstick, verilog, top, *(["--fmax"] if fmax else [])]).out)
    return cost


def geometric_mean(values: Iterable[float]) -> float:
    return statistics.geometric_mean(values)


def print_header(*titles: str) -> None:
    """Starts a Markdown table. Its rows follow one by one, as they are measured."""
    print_row(*titles)
    print("|---|" + "--:|" * (len(titles) - 1), flush=True)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
