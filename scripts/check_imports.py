"""Fails if two source files import each other, or if a layer of the library uses a higher one."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parent.parent
CRATES = [
    "crates/radicand",
    "crates/radicand-c",
    "crates/radicand-cli",
    "crates/radicand-keys",
    "python",
    "bench",
]
# The library's layers, lowest first. The parts of one layer do not use each other.
LAYERS = [
    ["settings"],
    ["arch"],
    ["runtime"],
    ["word"],
    ["arith"],
    ["number"],
    ["roots"],
    ["integer_roots"],
    ["fraction", "limbs", "batch", "constant", "memory", "host", "tuning"],
    ["formula", "primes"],
    ["search", "digits", "libby", "powers", "adapters"],
    ["close", "certificate"],
    ["testing"],
]
UNSAFE_FOLDERS = ["arch", "runtime"]
PATH = re.compile(r"\$?\b(?:crate|super)::[\w:]*\w")
USE = re.compile(r"^[ \t]*(?:pub(?:\(\w+\))?)? ?use ([^;]+);", re.MULTILINE)

Name = tuple[str, ...]


def expand(tree: str) -> Iterator[str]:
    """The paths of a `use` tree, without their braces."""
    group = re.search(r"([\w:$]*)\{([^{}]*)\}", tree)
    if group is None:
        yield from (path.split(" as ")[0].strip() for path in tree.split(",") if path.strip())
        return
    inner = ",".join(group[1] + path for path in expand(group[2]))
    yield from expand(tree[: group.start()] + inner + tree[group.end() :])


def sources(folder: Path) -> dict[Name, str]:
    """The code of each module that has a file, without comments and tests."""
    found = {}
    for file in folder.rglob("*.rs"):
        parts = file.relative_to(folder).with_suffix("").parts
        code = re.split(
            r"^#\[(?:test\]|cfg\(test\)\]\nmod tests \{)", file.read_text(), flags=re.M
        )[0]
        if not re.search(r"#\[test\]", file.read_text()) or code.count("pub") > 1:
            found[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = re.sub(
                r"//.*|pub\(in [\w:]+\)", "", code
            )
    return found


def paths(module: Name, code: str, modules: dict[Name, str]) -> Iterator[Name]:
    """Each path into the crate that the module names, from the crate's root."""
    # In a module written inside a file, `super` is that file.
    code = re.sub(r"^ +use super::.*", "", code, flags=re.MULTILINE)
    used = [path for tree in USE.findall(code) for path in expand(tree)]
    for path in used + PATH.findall(USE.sub("", code)):
        first, *rest = path.lstrip("$").split("::")
        if first == "crate":
            yield tuple(rest)
        elif first == "super":
            yield (*module[:-1], *rest)
        elif (*module, first) in modules:
            yield (*module, first, *rest)


def defining_module(path: Name, modules: dict[Name, str]) -> Name:
    """The file that defines what a path names, through any re-exports."""
    module = next(path[:end] for end in range(len(path), -1, -1) if path[:end] in modules)
    for other in paths(module, modules[module], modules):
        is_below = other[: len(module)] == module and len(other) > len(module) + 1
        if is_below and other[-1:] == path[len(module) : len(module) + 1] and other != path:
            return defining_module(other, modules)
    return module


def layer(module: Name) -> int:
    """The crate's root is above all layers. A part that is in none is an error."""
    places = [place for place, parts in enumerate(LAYERS) if module[:1] and module[0] in parts]
    return places[0] if module else len(LAYERS)


def library_faults(modules: dict[Name, str], imports: dict[Name, set[Name]]) -> Iterator[str]:
    for module, all_used in imports.items():
        name = "::".join(module)
        if "allow(unsafe_code" in modules[module] and module[0] not in UNSAFE_FOLDERS:
            yield f"{name} allows unsafe code"
        for used in all_used:
            # An exported macro has its path in the root, wherever it is written.
            if used and used[:1] != module[:1] and layer(used) >= layer(module):
                yield f"{name} uses {'::'.join(used)}, which is not below it"


def check(crate: str) -> int:
    modules = sources(ROOT / crate / "src")
    imports = {
        module: {defining_module(path, modules) for path in paths(module, code, modules)} - {module}
        for module, code in modules.items()
    }
    faults = list(library_faults(modules, imports)) if crate == CRATES[0] else []
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        faults.append("a circle: " + " <- ".join("::".join(module) for module in error.args[1]))
    print("\n".join(faults) or f"{crate}: {len(modules)} files import in one direction")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(max(map(check, CRATES)))
