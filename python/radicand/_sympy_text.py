"""SymPy's expressions as the text of a formula."""

import string
import sys
from typing import Any

_FUNCTIONS = ("binomial", "factorial", "fibonacci", "lucas", "floor", "ceiling", "Abs", "Mod")
_SIGNS = {"Add": "+", "Mul": "*", "Pow": "^"}
# A symbol with one of these has that condition.
_ASSUMPTIONS = {
    "prime": "isprime({})",
    "zero": "{} = 0",
    "positive": "{} > 0",
    "negative": "{} < 0",
    "nonnegative": "{} >= 0",
    "nonpositive": "{} <= 0",
    "nonzero": "{} != 0",
    "even": "{} % 2 = 0",
    "odd": "{} % 2 = 1",
}
# A symbol whose name is no letter, or is another's too, gets one of these.
_SPARE_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def is_sympy(given: object) -> bool:
    """Whether it is a list of SymPy's relations, or any object of SymPy's but a container."""
    sympy = sys.modules.get("sympy")
    if sympy and isinstance(given, list | tuple):
        return any(
            isinstance(item, sympy.logic.boolalg.Boolean) and not item.is_Symbol for item in given
        )
    return sympy is not None and isinstance(given, sympy.Basic) and not hasattr(given, "__len__")


def written(given: Any) -> tuple[str, dict[str, str]]:
    """The text, and the letter for each name. Symbols of one name are told apart by `_`."""
    sympy = sys.modules["sympy"]
    items = [
        sympy.sympify(item, strict=True)
        for item in (given if isinstance(given, list | tuple) else [given])
    ]
    parts = [
        part for item in items for part in (item.args if isinstance(item, sympy.And) else [item])
    ]
    # A relation that SymPy has found to hold, by its symbols' assumptions, adds nothing to those.
    parts = [part for part in parts if part is not sympy.true] or parts
    parts.sort(
        key=lambda part: (
            not isinstance(part, sympy.Expr | sympy.Poly),
            not isinstance(part, sympy.Eq),
        )
    )
    symbols = sorted(
        set().union(*(part.free_symbols for part in parts)), key=sympy.default_sort_key
    )
    if len(symbols) > 32:
        raise ValueError("the formula is over the limit of 32 letters")
    own = [str(getattr(symbol, "name", symbol)) for symbol in symbols]
    spare = [letter for letter in _SPARE_LETTERS if letter not in own]
    names: dict[str, str] = {}
    for name in own:
        while name in names:
            name += "_"
        is_letter = len(name) == 1 and name in string.ascii_letters + _SPARE_LETTERS
        names[name] = name if is_letter else spare.pop(0)
    letters = dict(zip(symbols, names.values(), strict=True))
    texts = [_text(part, letters) for part in parts]
    texts += [text for symbol, letter in letters.items() for text in _assumed(symbol, letter)]
    return " && ".join(texts), names


def _assumed(symbol: Any, letter: str) -> list[str]:
    """The conditions that say what is assumed of a symbol, with none that the others imply."""
    stated: dict[str, bool] = {"integer": True}
    for name in _ASSUMPTIONS:
        implied = sys.modules["sympy"].Dummy(**stated).assumptions0
        if symbol.assumptions0.get(name) and not implied.get(name):
            stated[name] = True
    implied = sys.modules["sympy"].Dummy(**stated).assumptions0
    for name, value in symbol.assumptions0.items():
        if implied.get(name) != value:
            raise TypeError(f"a search cannot honour the assumption {name}={value} of {symbol}")
    return [_ASSUMPTIONS[name].format(letter) for name in stated if name != "integer"]


def _text(node: Any, letters: dict[Any, str]) -> str:
    """Each part stands in brackets. Integers are in hexadecimal, whose length has no limit."""
    sympy = sys.modules["sympy"]
    kind, name = type(node), type(node).__name__

    def joined(sign: str) -> str:
        return sign.join(_text(part, letters) for part in node.args)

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
    if isinstance(node, sympy.core.relational.Relational):
        return joined(f" {node.rel_op} ")
    if getattr(node, "function", None) == sympy.Q.prime:
        return f"isprime({_text(node.arguments[0], letters)})"
    if kind in (sympy.floor, sympy.ceiling) and node.args[0].is_Pow and 2 * node.args[0].exp == 1:
        return f"{name}(sqrt({_text(node.args[0].base, letters)}))"
    if kind is getattr(sympy, name, None) and name in (*_FUNCTIONS, *_SIGNS):
        return f"({joined(_SIGNS[name])})" if name in _SIGNS else f"{name}({joined(', ')})"
    what = (
        "an undefined function"
        if isinstance(node, sympy.core.function.AppliedUndef)
        else f"a {name}"
    )
    raise TypeError(f"a formula cannot hold {node}, which is {what}")
