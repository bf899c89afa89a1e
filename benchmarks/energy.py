"""`python -m benchmarks.energy [SHOP ...]` times SAVLR to gaps of 2% and 1%, and then its growth.

Each shop, generated or named, gets its own run of `tighten schedule`. Times are of the processor.
"""

import json
import os
import statistics
import subprocess
import sys
import time
import tracemalloc
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from formulations.energy import _native
from formulations.energy.decomposition.coordination import Coordination
from formulations.energy.decomposition.dual import ascend
from formulations.energy.decomposition.scaled_shop import Problem
from formulations.shop import generate_shop, write_shop

_SIZES = {
    "50 parts": {"parts": 50, "speeds": 3, "horizon": 200},
    "127 parts": {"parts": 127, "speeds": 5, "horizon": 300},
}
_SEEDS = range(1000, 1010)  # no constant of the search was chosen on these
_ITERATIONS = 400
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024
_TIGHTEN = [sys.executable, "-c", "from tighten.cli import main; main()"]


def command(*arguments: object) -> tuple[float, float, float]:
    """The gap, seconds and megabytes of a whole process."""
    words = ["schedule", *map(str, arguments), "--method", "savlr", "--json"]
    with subprocess.Popen([*_TIGHTEN, *words], stdout=subprocess.PIPE) as child:
        assert child.stdout
        gap = json.load(child.stdout)["gap"]
        usage = os.wait4(child.pid, 0)[2]
    return gap, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _BYTES_PER_UNIT / 1e6


def print_gaps(title: str, files: list[Path]) -> None:
    cells, megabytes = [], 0.0
    for gap in (0.02, 0.01):
        runs = [command(file, "--gap", gap, "--time-limit", 300) for file in files]
        seconds = [run[1] for run in runs]
        missed = sum(run[0] > gap for run in runs)
        spread = f"{statistics.median(seconds):.1f}, at most " if files[1:] else ""
        cells.append(f"{spread}{max(seconds):.1f}" + f"; {missed} missed it" * bool(missed))
        megabytes = max(megabytes, *(run[2] for run in runs))
    print(f"| {title} | {' | '.join(cells)} | {megabytes:.0f} |", flush=True)


def costs(factor: int) -> list[float]:
    """Milliseconds of a surrogate iteration and of an exact bound, and megabytes of the data."""
    shop = generate_shop(127 * factor, machine_types=19 * factor, speeds=5, horizon=300)
    tracemalloc.start()
    problem = Problem(shop)
    plan = ascend(problem, problem.idle_multipliers()).plans[0]
    savlr = Coordination(problem, _native.Response(problem.native).respond, plan, penalised=True)
    next(steps := savlr.steps())
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    start = time.process_time()
    for _ in islice(steps, _ITERATIONS):
        problem.native.repair(savlr.plan.copy())
    middle = time.process_time()
    ascend(problem, savlr.multipliers, np.full(_ITERATIONS, 0.01))
    spans = middle - start, time.process_time() - middle
    return [*(1000 * span / _ITERATIONS for span in spans), megabytes]


def print_growth(folder: Path) -> None:
    columns = []
    for factor in (1, 10):
        shop = generate_shop(127 * factor, machine_types=19 * factor, speeds=5, horizon=300)
        write_shop(shop, file := folder / "shop.json")
        columns.append([*costs(factor), *command(file, "--gap", 0.02)[1:]])
    print("\n| | 127 parts | 1,270 parts | ratio |\n| --- | ---: | ---: | ---: |")
    titles = ["an iteration and its repair, ms", "an exact bound, ms", "arrays, MB"]
    for title, small, large in zip([*titles, "to 2%, s", "process, MB"], *columns, strict=True):
        print(f"| {title} | {small:.3g} | {large:.3g} | {large / small:.1f} |")


def main() -> None:
    print("| shops | seconds to 2% | seconds to 1% | MB |\n| --- | ---: | ---: | ---: |")
    for file in map(Path, sys.argv[1:]):
        print_gaps(file.stem, [file])
    with TemporaryDirectory() as folder:
        for title, sizes in _SIZES.items():
            files = [Path(folder, f"{seed}.json") for seed in _SEEDS]
            for seed, file in zip(_SEEDS, files, strict=True):
                write_shop(generate_shop(**sizes, seed=seed), file)
            print_gaps(f"{len(files)} of {title}", files)
        print_growth(Path(folder))


if __name__ == "__main__":
    main()
