"""The values in what the command prints and draws."""

import re


def numbers(pattern, text):
    """What stands in `text` for each {} of `pattern`. The rest is a regular expression."""
    found = re.search(pattern.replace("{}", r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"), text)
    assert found, f"{pattern!r} is not in:\n{text}"
    return [float(word) for word in found.groups()]


def assert_drawn(path):
    """The file is a whole picture, and has more in it than empty axes."""
    from PIL import Image  # Most tests draw nothing.

    with Image.open(path) as picture:
        assert picture.format == path.suffix[1:].upper() and min(picture.size) >= 200, path
        colours = picture.convert("RGB").getcolors(picture.width * picture.height)
    assert sum(count for count, rgb in colours if max(rgb) - min(rgb) > 25) > 200, path
