"""The shop file of docs/job-shops/shops.md. Its keys are the fields of the dataclasses."""

from collections.abc import Iterator
from dataclasses import MISSING, fields
from typing import Any, TypeVar

from formulations.shop.formats import exact_json
from formulations.shop.formats.lines import Choices
from formulations.shop.shop import Job, Machine, Shop
from formulations.shop.values import FilePath, listed, whole, wrong
from tighten import InputError
from tighten.plugin import write_text

_FORMAT = "tighten-shop"
_VERSION = 1
_PRICES = ("standby_cost", "running_cost", "weight")

Member = TypeVar("Member", Machine, Job)


def resembles(text: str) -> float:
    return 1 if text.lstrip().startswith(("{", "[")) or _FORMAT in text else 0


def parse(text: str, choices: Choices) -> Shop:
    choices.only()
    document = exact_json.loads(text)
    _take_header(document)
    _check_keys("the top level", document, Shop)
    machines = list(_members("machines", document["machines"], Machine))
    return Shop(machines, list(_members("jobs", document["jobs"], Job)), document["horizon"])


def write_shop(shop: Shop, path: FilePath) -> None:
    """Write a shop exactly, as JSON with a machine type or a job a line.

    Args:
        shop: The shop.
        path: The file, which appears whole or not at all.

    Examples:
        >>> write_shop(Shop([Machine("Mill")], [Job("A", [{"Mill": [3]}])], 9), "shop.json")
    """
    header = {"format": _FORMAT, "version": _VERSION, "horizon": shop.horizon}
    parts = [f'  "{key}": {exact_json.dumps(value)}' for key, value in header.items()]
    for key, members in (("machines", shop.machines), ("jobs", shop.jobs)):
        lines = ",\n".join(f"    {exact_json.dumps(vars(member))}" for member in members)
        parts.append(f'  "{key}": [\n{lines}\n  ]')
    write_text(path, ["{\n", ",\n".join(parts), "\n}\n"])


def _take_header(document: Any) -> None:
    if not isinstance(document, dict) or document.pop("format", None) != _FORMAT:
        raise InputError(f'this is no shop file: it lacks "format": "{_FORMAT}"')
    if "version" not in document:
        raise InputError("the top level lacks the key 'version'")
    if whole("version", document.pop("version"), least=1) > _VERSION:
        raise InputError(
            f"the file has a later version than {_VERSION}, the latest that this tighten reads; "
            "upgrade tighten"
        )


def _members(key: str, given: Any, kind: type[Member]) -> Iterator[Member]:
    for position, member in enumerate(listed(key, given)):
        place = f"{key}[{position}]"
        _check_keys(place, member, kind)
        if isinstance(operations := member.get("operations"), list):
            for number, operation in enumerate(operations):
                _refuse_repeats(f"{place}.operations[{number}]", operation)
        member.update({name: _quotients(member[name]) for name in _PRICES if name in member})
        try:
            yield kind(**member)
        except InputError as error:
            raise InputError(f"{place}.{error}") from error


def _check_keys(place: str, given: object, kind: type[Shop | Machine | Job]) -> None:
    if not isinstance(given, dict):
        raise wrong(place, "an object in { }", given)
    _refuse_repeats(place, given)
    required = {field.name: field.default is MISSING for field in fields(kind)}
    if unknown := [key for key in given if key not in required]:
        known = ", ".join(required)
        raise InputError(f"{place} has the unknown key {unknown[0][:40]!r}; it takes {known}")
    if missing := [key for key in required if required[key] and key not in given]:
        raise InputError(f"{place} lacks the key {missing[0]!r}")


def _refuse_repeats(place: str, given: object) -> None:
    if isinstance(given, exact_json.Object) and given.repeated:
        raise InputError(f"{place} has the key {given.repeated[0][:40]!r} twice")


def _quotients(prices: object) -> object:
    """A price, or a list of them, with strings such as "1/3" read as numbers."""
    if isinstance(prices, list):
        return [one if isinstance(one, list) else _quotients(one) for one in prices]
    return exact_json.number(prices) if isinstance(prices, str) and "/" in prices else prices
