"""Pin the installed release: `python -m tests.released.pin` writes a folder named for its version.

The tests beside this file then hold every later commit to that folder, which is never edited.
"""

import json
import subprocess
import sys
from contextlib import chdir, suppress
from importlib.metadata import version
from itertools import combinations
from pathlib import Path

import polyhedra
import tighten
from formulations.energy import example1, single_part
from formulations.shop import write_shop
from tests.released import surface

HERE = Path(__file__).parent


def write_surface():
    """JSON with one line for each entry."""
    sections = []
    for name, section in surface.SECTIONS.items():
        lines = (f"  {json.dumps(key)}: {json.dumps(words)}" for key, words in section().items())
        sections.append(f' "{name}": {{\n' + ",\n".join(lines) + "\n }")
    Path("surface.json").write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")


def write_families():
    sizes = {"p": [2, 3], "T": [6, 7]}
    residues = "sum(delta[t] for t in range(r, T + 1, p)) == 1 for r in range(1, p + 1)"
    families = [
        tighten.Family("delta[t] <= delta[t + 1] for t in range(1, p)", "rising"),
        tighten.Family(residues, "residues"),
        tighten.Family("b <= T - p", "early"),
    ]
    rising, residues, early = (family.check(single_part, **sizes) for family in families)
    proved = tighten.prove([residues], "single-part", time_limit=3000)
    tighten.Families([rising, *proved, early]).save("families.json")
    ranges = ["-p", "p=2..4", "-p", "T=7..9", "--time-limit", 3000]
    assert surface.run("derive", "single-part", *ranges, "-o", "derived").exit_code == 0
    for unread in ("families.tex", "families.py"):  # neither depends on the package
        Path("derived", unread).unlink()


def write_certificates():
    model = single_part(p=3, T=8)
    for ending in ("lp", "mps"):
        tighten.write(model, f"part_p3_T8.{ending}")
    tighten.certify(model, "delta[1] <= delta[2]").save("facet.json")
    tighten.certify(model, "b <= 5").save("refuted.json")
    # Cuts alone do not show how far every subset of these weights stays from 4,900.
    weights, split = [1009, 1213, 1531, 1777, 2003, 2411], tighten.Model("split")
    x, slack = split.binary("x", range(len(weights))), split.integer("slack", upper=5000)
    split.add("total", sum(w * x[k] for k, w in enumerate(weights)) + slack == 4900)
    sums = (sum(some) for size in range(len(weights)) for some in combinations(weights, size))
    least = min(4900 - total for total in sums if total <= 4900)
    tighten.write(split, "split.lp")
    tighten.certify(tighten.read("split.lp"), f"slack >= {least - 1}").save("branching.json")


def write_checkpoint():
    """The cyclic polytope of 16 points in dimension 6, stopped before half its facets are known."""
    points = [[t**power for power in range(1, 7)] for t in range(-8, 8)]
    (cyclic := polyhedra.Description.from_points(points)).write("cyclic.ext")
    path = Path("checkpoint.json")
    for step in range(100):
        path.unlink(missing_ok=True)
        with suppress(polyhedra.LimitError):
            polyhedra.convert(cyclic, decompose=True, checkpoint=path, time_limit=1e-3 * 1.1**step)
        state = json.loads(path.read_text()) if path.exists() else {"finished": [], "open": []}
        if len(state["finished"]) > 1 and 0 < len(state["open"]) < 50 - len(state["finished"]):
            return
    raise SystemExit("no time limit left an unfinished checkpoint: try again")


def write_program():
    output = subprocess.check_output([sys.executable, HERE / "program.py"], text=True)
    Path("program.txt").write_text(output, encoding="utf-8")


if __name__ == "__main__":
    if (folder := HERE / version("tighten")).exists():
        raise SystemExit(f"{folder} is pinned already: raise the version first")
    folder.mkdir()
    with chdir(folder):
        write_surface()
        write_families()
        write_certificates()
        write_shop(example1(), "shop.json")
        write_checkpoint()
        write_program()
