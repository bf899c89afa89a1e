"""A template filled in. Text is escaped unless it is marked, and only our own markup is."""

import base64
import hashlib
import io
import warnings
from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from tighten.language.nodes import Statement
from tighten.language.printing.mathematics import MATHML
from tighten.language.trees import statement_of
from tighten.model import Constraint
from tighten.words import counted

_HERE = "tighten.report.pages"


def page(package: str, template: str, **values: Any) -> str:
    """The template is in the package's folder `templates`, and may extend ours."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader(_HERE)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        typeset=_typeset, counted=counted, figure=_figure, embedded=_embedded
    )
    style, script = (
        (files(_HERE) / "templates" / name).read_text(encoding="utf-8")
        for name in ("page.css", "page.js")
    )
    # The page's policy lets this one script run, and lets nothing be fetched.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    assets = {"style": Markup(style), "script": Markup(script), "digest": digest}
    return environment.get_template(template).render(**values, **assets)


def _typeset(formula: Statement | Constraint) -> Markup:
    statement = statement_of(formula) if isinstance(formula, Constraint) else formula
    lines = (f'<math displaystyle="true">{line}</math>' for line in MATHML.lines(statement))
    return Markup(f'<div class="formula">{"".join(lines)}</div>')


def _embedded(chart: Any) -> str:
    """A matplotlib figure as the address of an image. The browser sets its text, in any script."""
    from matplotlib import rc_context

    image = io.BytesIO()
    with rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        chart.savefig(image, format="svg")
    return f"data:image/svg+xml;base64,{base64.b64encode(image.getvalue()).decode()}"


def _figure(value: float | None, style: str = ",") -> str:
    return "–" if value is None else format(value, style)
