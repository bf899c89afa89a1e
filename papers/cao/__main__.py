"""Run the study of Cao's formulations, and write its page."""

from collections.abc import Callable
from pathlib import Path

import click

from papers.cao import bounds, deriving, dominance, duals, facets, methods
from papers.cao.runs import Study
from polyhedra.runtime import InputError, read_text, write_text

_HERE = Path(__file__).parent
_OPENING = """\
# Cao's open questions

Y. Cao, "Study of RLT-enhanced and lifted formulations for the job-shop scheduling problem",
BioTechnology: An Indian Journal 8(1), 2013, has no computations. It asks which formulation
dominates which, what the Lagrangian duals bring, and how general lifting compares with its own.

`python -m papers.cao --instances FOLDER` computes and writes this page, where FOLDER has
[JSPLIB](https://github.com/tamy0612/JSPLIB)'s files. `--only NAME` renews one section. Times are
CPU seconds on one core of an AMD EPYC, from one run each. The
[manual](../../docs/job-shops/classical.md) explains the names.
"""
SECTIONS: dict[str, tuple[str, Callable[[Study], str]]] = {
    "formulations": ("The formulations' bounds", bounds.formulations),
    "cuts": ("The cuts", bounds.cuts),
    "root": ("The best root bound", bounds.root),
    "dominance": ("Dominance", dominance.section),
    "facets": ("Validity and facets", facets.section),
    "derive": ("What derive finds", deriving.section),
    "duals": ("The Lagrangian duals", duals.section),
    "search": ("The exact methods", methods.exact),
    "heuristics": ("The heuristics", methods.heuristics),
}


@click.command(help=__doc__)
@click.option(
    "--instances",
    type=click.Path(path_type=Path),
    default=_HERE.parents[2] / "shared" / "data" / "jsplib",
    help="The folder of JSPLIB's files.",
)
@click.option("-o", "--output", type=click.Path(file_okay=False, path_type=Path), default=_HERE)
@click.option("--only", type=click.Choice(list(SECTIONS)), multiple=True, help="May be repeated.")
def main(instances: Path, output: Path, only: tuple[str, ...]) -> None:
    page, study = output / "README.md", Study(instances, output)
    try:
        output.mkdir(parents=True, exist_ok=True)
        parts = read_text(page).split("\n## ")[1:] if page.exists() else []
        texts = dict(part.split("\n\n", 1) for part in parts)
        for name in only or SECTIONS:
            click.echo(f"computing {name}", err=True)
            title, compute = SECTIONS[name]
            texts[title] = compute(study)
            kept = (title for title, _ in SECTIONS.values() if title in texts)
            write_text(page, [_OPENING, *(f"\n## {title}\n\n{texts[title]}" for title in kept)])
    except (InputError, OSError) as error:
        raise click.UsageError(str(error)) from error
    click.echo(f"wrote {page}", err=True)


if __name__ == "__main__":
    main()
