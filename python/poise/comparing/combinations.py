"""From the --vary options to the list of runs."""

import hashlib
import itertools
import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..formats import PoiseError

MAX_COMBINATIONS = 10_000


@dataclass
class Combination:
    values: dict[str, str]
    #: "invalid", or else as in summary.json. What has yet to start counts as stopped.
    status: str = "stopped"
    reason: str = "not started"
    #: The resolved case.
    case: dict[str, Any] = field(default_factory=dict)
    #: Whether its folder holds a run of that case.
    has_output: bool = False

    @property
    def settings(self) -> list[str]:
        return [f"{key}={value}" for key, value in self.values.items()]

    @property
    def title(self) -> str:
        return ", ".join(self.settings)

    @property
    def folder_name(self) -> str:
        """Depends on nothing but the values, so that a study can grow."""
        name = ",".join(f"{key}={value}" for key, value in sorted(self.values.items()))
        words = [*self.values, *self.values.values()]
        if len(name) <= 100 and all(re.fullmatch(r"[a-z0-9_][a-z0-9_.+-]*", w) for w in words):
            return name
        readable = re.sub(r"[^A-Za-z0-9_.=+-]+", "_", name)[:80].strip("_.+-=")
        return f"{readable}_{hashlib.sha256(os.fsencode(name)).hexdigest()[:8]}"


def split_values(text: str) -> list[str]:
    """At the commas that are outside brackets, braces and double quotes."""
    values = [""]
    depth = 0
    for token in re.findall(r'"(?:[^"\\]|\\.)*"|.', text, re.DOTALL):
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        if depth < 0:
            break
        if token == "," and depth == 0:
            values.append("")
        else:
            values[-1] += token
    if depth != 0:
        raise ValueError("its brackets do not match")
    return [value.strip() for value in values]


def _parse(option: str, taken: Sequence[str]) -> tuple[str, list[str]]:
    key, equals, text = option.partition("=")
    key = key.strip()
    if not equals or not key:
        raise ValueError("write KEY=A,B,..., as in --vary flux=ausm_up,roe")
    if key in taken:
        raise ValueError(f"{key} is already given by --set or another --vary")
    values = split_values(text)
    if "" in values:
        raise ValueError("one of its values is empty")
    if len(set(values)) < len(values):
        raise ValueError(f"{max(values, key=values.count)} is there twice")
    return key, values


def combinations(vary: Sequence[str], settings: Sequence[str]) -> list[Combination]:
    """The last key varies fastest."""
    fixed = [setting.partition("=")[0].strip() for setting in settings]
    choices: dict[str, list[str]] = {}
    for option in vary:
        try:
            key, values = _parse(option, [*fixed, *choices])
        except ValueError as error:
            raise PoiseError(f"--vary {option}: {error}.") from None
        choices[key] = values
    count = math.prod(map(len, choices.values()))
    if count > MAX_COMBINATIONS:
        raise PoiseError(f"--vary makes {count} combinations; the limit is {MAX_COMBINATIONS}.")
    return [Combination(dict(zip(choices, values)))
            for values in itertools.product(*choices.values())]
