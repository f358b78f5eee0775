"""Damaged inputs are read or refused, and nothing else. `.ci/run fuzz` searches far longer."""

import os
import random
import re
import subprocess

import pytest
from fuzz_seeds import SEEDS

WORDS = [b"", b"0", b"-1", b"1e308", b"1e-308", b"-1e30", b"nan", b"inf", b"2147483648", b"1e5",
         b"null", b"[]", b"{}", b'""', b"---", b"*****"]


def damaged(seed, chance):
    words = re.split(rb"([\s,;:]+)", seed)
    lines = seed.splitlines(keepends=True)
    place, row = chance.randrange(len(seed)), chance.randrange(len(lines))
    kind = chance.randrange(8)
    if kind == 0:
        return seed[:place]
    if kind == 1:
        return seed[:place] + chance.randbytes(1) + seed[place + 1:]
    if kind == 2:
        lines[row:row + 1] = chance.choices(lines, k=chance.randrange(3))
        return b"".join(lines)
    for _ in range(chance.randint(1, 3)):
        words[chance.randrange(0, len(words), 2)] = chance.choice(WORDS + words[::2][:16])
    return b"".join(words)


@pytest.mark.long(but=lambda target: target != "model")
@pytest.mark.parametrize("target, count", [("case", 300), ("table", 1000), ("model", 150),
                                           ("rates", 300)])
def test_damaged_input_is_read_or_refused(poise, target, count):
    chance, seeds = random.Random(target), SEEDS[target]()
    for index in range(count):
        (poise.folder / str(index)).write_bytes(damaged(seeds[index % len(seeds)], chance))
    result = subprocess.run(
        [poise.executable.with_name("poise_fuzz"), *map(str, range(count))], cwd=poise.folder,
        env={**os.environ, "POISE_FUZZ_TARGET": target}, capture_output=True, text=True,
        errors="replace", timeout=600)
    tried = result.stdout.split()
    assert result.returncode == 0, f"{poise.folder / tried[-1]}\n{result.stderr}"
    assert len(tried) == count
