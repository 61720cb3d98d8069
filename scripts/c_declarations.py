"""Prints the C library's functions and codes as C, from its Rust source.

A compiler that reads this after radicand.h refuses any difference between the two.
"""

import re
import sys
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "crates" / "radicand-c"
TYPES = {"u64": "uint64_t", "u32": "uint32_t", "usize": "size_t", "c_int": "int"}


def c_type(rust: str) -> str:
    *pointer, name = rust.split()
    return {"": "{}", "*const": "const {} *", "*mut": "{} *"}["".join(pointer)].format(TYPES[name])


def main() -> None:
    source = (FOLDER / "src" / "lib.rs").read_text()
    header = re.sub(r"/\*.*?\*/", "", (FOLDER / "include" / "radicand.h").read_text(), flags=re.S)
    functions = re.findall(r'extern "C" fn (\w+)\((.*?)\) -> (\w+)', source, flags=re.S)
    different = {name for name, _, _ in functions} ^ set(re.findall(r"(radicand_\w+)\(", header))
    if different or not functions:
        sys.exit(f"in only one of radicand.h and lib.rs: {sorted(different)}")
    print("#include <radicand.h>")
    for name, parameters, result in functions:
        types = (c_type(each.split(":")[1]) for each in parameters.split(",") if each.strip())
        print(f"{c_type(result)} {name}({', '.join(types)});")
    for name, value in re.findall(r"const (\w+): c_int = (-?\d+);", source):
        print(f"typedef char same_{name}[RADICAND_{name} == {value} ? 1 : -1];")


if __name__ == "__main__":
    main()
