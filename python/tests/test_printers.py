"""What SymPy's printers write gives SymPy's values, a refusal or a warning."""

import random
import unicodedata
import warnings

import pytest
import sympy
from sympy.printing.maple import maple_code

import radicand

RAISED = str.maketrans("0123456789+-()dekmnx", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵈᵉᵏᵐⁿˣ", " ")
LETTERS = sympy.symbols("d e k m n x")


class Raising(sympy.StrPrinter):
    """As text is copied from a rendered page: raised exponents, and no sign between factors."""

    def _print_Pow(self, power, rational=False):
        exponent = self._print(power.exp).replace("*", "").translate(RAISED)
        if any(character.isascii() for character in exponent):
            return super()._print_Pow(power, rational)
        base = self._print(power.base)
        return (base if base.isalnum() else f"({base})") + exponent


PRINTERS = {
    "str": str,
    "latex": lambda expression: rf"\({sympy.latex(expression)}\)",
    "mathematica": sympy.mathematica_code,
    "maple": maple_code,
    "octave": sympy.octave_code,
    "raised": Raising().doprint,
}


def index(source, letters):
    letter = source.choice(letters)
    return source.choice([letter, letter, letter + 1, 2 * letter - 1, 2 * letter + 1, letter / 2])


def draw(source, letters, depth):
    if depth == 0:
        number = sympy.Integer(source.choice([-3, -1, 2, 3, 5, 10, 17]))
        return source.choice(
            [
                lambda: number,
                lambda: number * source.choice(letters),
                lambda: source.choice(letters),
                lambda: number ** index(source, letters),
                lambda: source.choice(letters) ** index(source, letters),
                lambda: sympy.factorial(index(source, letters)),
                lambda: sympy.binomial(index(source, letters), source.choice([2, 3, *letters])),
                lambda: source.choice([sympy.fibonacci, sympy.lucas])(source.choice(letters)),
            ]
        )()
    a, b = (draw(source, letters, source.randrange(depth)) for _ in range(2))
    exponent = source.choice([2, 3, -1, -2, sympy.Rational(1, 2)])
    rounding = source.choice([sympy.floor, sympy.ceiling, sympy.Abs, lambda a: sympy.Mod(a, 7)])
    if source.randrange(8) == 0 and a.is_finite is not False:
        return rounding(a / 3) + b
    return source.choice([a + b, a + b, a - b, a * b, a * b, a / b, a**exponent])


def value_at(expression, point):
    """SymPy's value, or None unless every part has a rational one."""
    parts = [part.subs(point) for part in sympy.postorder_traversal(expression)]
    return parts[-1] if all(part.is_Rational for part in parts) else None


def reading(text, point, value):
    """The summary of a search for this value at one point, or None for a refusal or a warning."""
    ranges = {letter.name: range(at, at + 1) for letter, at in point.items()}
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        try:
            found = radicand.solutions(f"{text} = {value}", **ranges)
            assert all(hit.keys() == ranges.keys() for hit in found), text
        except (ValueError, UserWarning) as refusal:
            # A complaint about ranges shows that other letters were read.
            assert "range" not in str(refusal), (text, refusal)
            return None
    return found.summary


@pytest.mark.parametrize("name", PRINTERS)
def test_a_text_has_the_values_of_its_expression(name):
    source, tried, read = random.Random(name), 0, 0
    while tried < 250:
        expression = draw(source, source.sample(LETTERS, 2), source.randrange(4))
        point = {
            letter: source.randint(-2, 7) for letter in sorted(expression.free_symbols, key=str)
        }
        value = value_at(expression, point) if point else None
        if value is None:
            continue
        try:
            text = PRINTERS[name](expression)
        except (NotImplementedError, ValueError):
            continue
        # A printer may simplify a letter away, and change a value with it.
        if not {letter.name for letter in point} <= set(unicodedata.normalize("NFKC", text)):
            continue
        tried += 1
        if summary := reading(text, point, value):
            assert summary["hits"] == 1, (text, point, summary)
            written = summary["formula"].rpartition(" = ")[0]
            assert reading(written, point, value) == summary
            read += 1
    # Octave writes most operators with a point, which is refused.
    assert read > (40 if name == "octave" else 140)
