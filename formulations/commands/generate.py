"""`tighten generate`: a seeded shop file."""

from typing import Any

import click

from formulations.shop import generate_shop, write_shop
from tighten.plugin import doing, json_option, show

_POSITIVE: dict[str, Any] = {"type": click.IntRange(1, 100_000), "show_default": True}


@click.command()
@click.option("-o", "--output", metavar="FILE", required=True, help="The shop file to write.")
@click.option("--parts", default=50, **_POSITIVE)
@click.option("--machine-types", default=19, help="Each has 1 to 6 machines.", **_POSITIVE)
@click.option("--speeds", default=3, **_POSITIVE)
@click.option("--horizon", default=200, **_POSITIVE)
@click.option(
    "--longest", default=32, help="The longest duration at the slowest speed.", **_POSITIVE
)
@click.option("--seed", default=0, type=click.IntRange(min=0), show_default=True)
@json_option
def generate(output: str, as_json: bool, **sizes: int) -> None:
    """Write a random shop with speeds, due dates and energy costs."""
    doing(f"generating {output}")
    shop = generate_shop(**sizes)
    write_shop(shop, output)
    operations = sum(len(job.operations) for job in shop.jobs)
    data = {"file": output, "jobs": len(shop.jobs), "operations": operations}
    show(as_json, data, f"wrote {output}: {len(shop.jobs)} jobs, {operations} operations")
