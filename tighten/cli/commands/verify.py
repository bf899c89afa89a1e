"""`tighten verify`: whether a certificate establishes its claims about a model."""

from typing import Any

import click

from tighten.certificates.checker import verification
from tighten.cli.options import MODEL_HELP, parameters_option
from tighten.cli.output import json_option, show
from tighten.sources.loading import one_model


@click.command(epilog=MODEL_HELP)
@click.argument("certificate")
@click.option("--model", metavar="MODEL", required=True, help="The model that it is about.")
@parameters_option
@json_option
def verify(certificate: str, model: str, ranges: dict[str, Any], as_json: bool) -> None:
    """Check a certificate exactly, with no solver. Exits with 1 if it is not verified."""
    result = verification.verify(certificate, one_model(model, ranges))
    claims = [{"row": str(row), "claim": kind} for row, kind in result.claims]
    data = {"verified": result.verified, "claims": claims, "reason": result.reason}
    show(as_json, data, repr(result))
    click.get_current_context().exit(0 if result.verified else 1)
