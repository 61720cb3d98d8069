"""SymPy's expressions as the text of a formula."""

import sys
from typing import Any

_FUNCTIONS = ("binomial", "factorial", "fibonacci", "lucas")
# A symbol whose name is no letter, or is another's too, gets one of these.
_SPARE_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def is_sympy(given: object) -> bool:
    """Whether it is a SymPy object other than a container of coefficients."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(given, sympy.Basic) and not hasattr(given, "__len__")


def written(expression: Any) -> tuple[str, dict[str, str]]:
    """The text, and the letter for each name. Symbols of one name are told apart by `_`."""
    symbols = sorted(expression.free_symbols, key=sys.modules["sympy"].default_sort_key)
    given = [str(getattr(symbol, "name", symbol)) for symbol in symbols]
    spare = [letter for letter in _SPARE_LETTERS if letter not in given]
    if len(symbols) > 32:
        raise ValueError("the formula is over the limit of 32 letters")
    names: dict[str, str] = {}
    for name in given:
        while name in names:
            name += "_"
        is_letter = len(name) == 1 and ((name.isascii() and name.isalpha()) or name in _SPARE_LETTERS)
        names[name] = name if is_letter else spare.pop(0)
    return _text(expression, dict(zip(symbols, names.values(), strict=True))), names


def _text(node: Any, letters: dict[Any, str]) -> str:
    """Each part stands in brackets. Integers are in hexadecimal, whose length has no limit."""
    sympy = sys.modules["sympy"]
    if isinstance(node, sympy.Poly):
        if node.get_domain().is_FiniteField:
            raise TypeError("a Poly over a finite field has no integer values")
        return _text(node.as_expr(), letters)
    if isinstance(node, sympy.logic.boolalg.BooleanAtom):
        raise TypeError(f"SymPy has already evaluated this to {node}; give Eq evaluate=False")
    if isinstance(node, sympy.Symbol):
        return letters[node]
    if isinstance(node, sympy.Rational):
        return f"({hex(node.p)}/{hex(node.q)})" if node.q > 1 else f"({hex(node.p)})"
    operators = {sympy.Add: "({})", sympy.Mul: "({})", sympy.Pow: "({})", sympy.Eq: "{}"}
    signs = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "^", sympy.Eq: " = "}
    forms = operators | {getattr(sympy, name): name + "({})" for name in _FUNCTIONS}
    kind = type(node)
    if kind not in forms:
        what = "an undefined function" if node.is_Function and kind.__name__ in _FUNCTIONS else f"a {kind.__name__}"
        raise TypeError(f"a formula cannot hold {node}, which is {what}")
    return forms[kind].format(signs.get(kind, ", ").join(_text(part, letters) for part in node.args))
