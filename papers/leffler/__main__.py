"""Reproduce Leffler's tables and Figure 4.2, and write the results page.

FOLDER holds sfjs09.txt, sfjs10.txt and mfjs01.txt to mfjs10.txt, as the folder fattahi does in
https://github.com/SchedulingLab/fjsp-instances.
"""

from pathlib import Path

import click

from formulations.shop import read_shop
from papers.leffler import figure, hulls
from papers.leffler.cache import Cache
from papers.leffler.page import FIGURE, results_page
from papers.leffler.printed import PRINTED
from papers.leffler.runs import Study
from polyhedra.runtime import InputError, write_text


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "-o",
    "--output",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=Path(__file__).parent,
    help="The folder for README.md and the figure.",
)
@click.option(
    "--cache",
    type=click.Path(dir_okay=False, path_type=Path),
    default="build/leffler.json",
    show_default=True,
    help="Where finished runs are kept. Delete it to measure afresh.",
)
@click.option("--only", type=click.Choice(list(PRINTED)), multiple=True, help="Just this instance.")
@click.option("--large", is_flag=True, help="Draw mfjs07 to mfjs10 too, in 15 more minutes.")
@click.option(
    "--shops",
    type=click.IntRange(min=0),
    default=hulls.SEEDS,
    show_default=True,
    help="How many small shops the study of facets draws.",
)
def main(
    folder: Path, output: Path, cache: Path, only: tuple[str, ...], large: bool, shops: int
) -> None:
    try:
        names = tuple(name for name in PRINTED if name in only or not only)
        cache.parent.mkdir(parents=True, exist_ok=True)
        study = Study(folder, Cache(cache), names)
        for name in names:  # a bad file should not wait for the others' runs
            read_shop(study.path(name))
        page = results_page(study, large, shops)
        figure.draw(figure.curves(study, large), output / FIGURE)
        write_text(output / "README.md", [page])
    except (InputError, OSError) as error:
        raise click.UsageError(str(error)) from error
    click.echo(page, nl=False)
    click.echo(f"wrote {output / 'README.md'} and {output / FIGURE}", err=True)


if __name__ == "__main__":
    main()
