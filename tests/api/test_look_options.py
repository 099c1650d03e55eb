"""Each field of `Look` is in the table of options, and so has a check, a property and a flag that agree."""

import re
import subprocess

import listing
import pytest

import pickscope as ps

[LOOK] = [entry for entry in listing.cpp() if entry.startswith("c++ struct Look ::")]
FIELDS = [re.match(r"\S+ (\w+)", field)[1] for field in LOOK.split(" :: ")[1].split("; ")]


@pytest.fixture(scope="module")
def flags():
    """The help of each flag under "Effects"."""
    text = subprocess.run([listing.COMMAND, "render", "--help"], capture_output=True, text=True, check=True).stdout
    effects = text.split("\nEffects")[1].split("\n\n")[0]
    return {name.replace("-", "_"): help for name, help in re.findall(r"^  --(\S+) (.*(?:\n    .*)?)", effects, re.M)}


def test_each_field_has_a_flag(flags):
    assert "light_culling" in FIELDS
    assert sorted(flags) == sorted(FIELDS)


@pytest.mark.parametrize("field", FIELDS)
def test_the_help_has_the_default_and_the_range_that_python_meets(flags, field):
    view = ps.View(ps.Scene())
    default = getattr(view, field)
    if isinstance(default, bool):
        assert flags[field].endswith("(on)" if default else "(off)")
    elif isinstance(default, int | float | str):
        assert flags[field].endswith(f"({default})".replace(".0)", ")"))
    assert getattr(ps.View, field).__doc__.rstrip(".") in flags[field]

    if ends := re.search(r": (\d+) to (\d+)", flags[field]):
        for end, step in zip(map(int, ends.groups()), (-1, 1), strict=True):
            setattr(view, field, end)
            with pytest.raises(ps.InvalidArgumentError, match=field):
                setattr(view, field, end + step)
            assert getattr(view, field) == end
