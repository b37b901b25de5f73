"""A program written against a release keeps working. Run as a script, this prints the listing."""

import inspect
from pathlib import Path

import irls.spark
from irls.spark import jobs, ml


def is_ours(value):
    return getattr(value, "__module__", "").startswith("irls.")


def arguments(name, function):
    """A line for each argument: its position where that counts, and whether it is required."""
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        place = "by name" if argument.kind is argument.KEYWORD_ONLY else f"at {position}"
        yield f"{name} takes {argument.name} {place}"
        if argument.default is argument.empty and "VAR" not in argument.kind.name:
            yield f"{name} requires {argument.name}"


def lines(name, value):
    yield f"{name} exists"
    if inspect.isfunction(value):
        yield from arguments(name, value)
    elif inspect.isclass(value):
        yield from arguments(name, value.__init__)
        for owner in filter(is_ours, value.__mro__):
            for member in vars(owner):
                if not member.startswith("_"):
                    yield from lines(f"{name}.{member}", inspect.getattr_static(value, member))


def listing():
    return {
        line
        for module in (irls.spark, jobs, ml)
        for name, value in vars(module).items()
        if not name.startswith("_") and is_ours(value) and name in getattr(module, "__all__", name)
        for line in lines(f"{module.__name__}.{name}", value)
    }


def test_nothing_that_was_released_is_broken():
    released = set(Path(__file__).with_name("released-api.txt").read_text().splitlines())
    now = listing()
    known = {line.split()[0] for line in released}

    assert {line for line in released - now if " requires " not in line} == set()
    assert {
        line for line in now - released if " requires " in line and line.split()[0] in known
    } == set()


if __name__ == "__main__":
    print(*sorted(listing()), sep="\n")
