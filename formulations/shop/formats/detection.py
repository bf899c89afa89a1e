"""Shops from files of any format. The public sets share their endings, so the content decides."""

from types import ModuleType

from formulations.shop.formats import fjsplib, jsplib, shop_json, shop_table, taillard
from formulations.shop.formats.lines import Choices
from formulations.shop.shop import Shop
from formulations.shop.values import FilePath
from tighten import InputError
from tighten.plugin import located, read_text

# Each has `parse(text, choices)`, and `resembles(text)`, which goes from 0, surely another format,
# to 1. If all fail, the likeliest gives the error.
READERS: dict[str, ModuleType] = {
    "json": shop_json,
    "csv": shop_table,
    "jsplib": jsplib,
    "taillard": taillard,
    "fjsplib": fjsplib,
}


def read_shop(
    path: FilePath,
    *,
    format: str | None = None,
    pick: str | int | None = None,
    first_machine: int | None = None,
) -> Shop:
    """The shop in a file.

    Args:
        path: The file.
        format: "json", "csv", "jsplib", "taillard" or "fjsplib". By default the content decides.
        pick: In a file of several shops, the name of one, or its position from 1.
        first_machine: 0 or 1, where the numbers of the machines leave a doubt.

    Examples:
        >>> from formulations.shop import generate_shop, write_shop
        >>> write_shop(generate_shop(3), "shop.json")
        >>> len(read_shop("shop.json").jobs)
        3
    """
    if format is not None and format not in READERS:
        raise InputError(f"there is no format {format!r}; the formats are {', '.join(READERS)}")
    choices = Choices(None if pick is None else str(pick), first_machine)
    text = read_text(path)
    with located(path):
        if not text.strip():
            raise InputError("the file is empty")
        parse = _by_content if format is None else READERS[format].parse
        return parse(text, choices)


def _by_content(text: str, choices: Choices) -> Shop:
    likeness = {name: reader.resembles(text) for name, reader in READERS.items()}
    shops: dict[str, Shop] = {}
    errors = []
    for name in sorted(filter(likeness.get, READERS), key=lambda name: -likeness[name]):
        try:
            shops[name] = READERS[name].parse(text, choices)
        except InputError as error:
            errors.append(error)
    if len(set(shops.values())) > 1:
        raise InputError(f"this reads as {' and as '.join(shops)}; say which with --format")
    if shops:
        return next(iter(shops.values()))
    unknown = InputError(f"this is no shop file in any of the formats {', '.join(READERS)}")
    raise errors[0] if errors else unknown
