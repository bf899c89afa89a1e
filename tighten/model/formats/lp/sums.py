"""Sums of terms in an LP file: the objective, and the sides of a row."""

import math
from typing import NamedTuple

from polyhedra.algebra.numbers import Number
from polyhedra.runtime import InputError
from tighten.model.formats.draft import Declaration, Draft
from tighten.model.formats.lp.tokens import SIGNS, Tokens, is_name, is_number
from tighten.model.formats.values import INFINITY_WORDS, Limit, read_number
from tighten.model.linear import Terms

NUMBER_WORDS = (*INFINITY_WORDS, "nan")


class Sum(NamedTuple):
    terms: Terms
    constant: Number


def read_sum(tokens: Tokens, draft: Draft, end: int) -> Sum:
    """One term or more, which stop at the position `end` or before."""
    terms: Terms = {}
    constant: Number = 0
    words, variables = tokens.words, draft.variables
    while True:
        value: Number = tokens.sign()
        word = words[tokens.position]
        has_number = word not in variables and is_number(word)
        if has_number:
            value = read_number(tokens.take() if value > 0 else f"-{tokens.take()}")
            if words[tokens.position] == "*" and is_name(words[tokens.position + 1]):
                tokens.take()
        name = words[tokens.position]
        if tokens.position < end and (name in variables or is_name(name)):
            tokens.position += 1
            if name not in variables:
                declare(name, draft)
            terms[name] = terms[name] + value if name in terms else value
        elif has_number:
            constant += value
        else:
            tokens.refuse("a number or a variable")
        if tokens.position >= end or words[tokens.position] not in SIGNS:
            return Sum(terms, constant)


def read_infinity(tokens: Tokens) -> Limit | None:
    """Take a signed word for infinity, if one comes next."""
    start, sign = tokens.position, tokens.sign()
    if tokens.next.lower() in INFINITY_WORDS:
        tokens.take()
        return sign * math.inf
    tokens.position = start
    return None


def declare(name: str, draft: Draft) -> Declaration:
    if name.lower() in NUMBER_WORDS:
        raise InputError(f"{name} is neither a finite number nor the name of a variable")
    return draft.variables[name]
