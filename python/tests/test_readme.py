"""The READMEs' examples, and their table of calls beside gmpy2's."""

import re

import gmpy2
import pytest

import radicand


@pytest.mark.parametrize("page", ["README.md", "python/README.md"])
def test_the_examples_print_what_they_show(run_examples, page):
    run_examples(page)


def test_the_table_gives_calls_with_the_same_answers(read_page):
    rows = re.findall(r"^\| `mpz_.*", read_page("README.md"), re.M)
    pairs = [[re.search("`(.*?)`", row.split("|")[cell])[1] for cell in (2, 4)] for row in rows]
    assert len(pairs) >= 6
    for theirs, ours in pairs:
        for n in [*range(70), 10**60 - 1, 10**60]:
            names = {"n": n, "k": 3}
            assert eval(ours, vars(radicand) | names) == eval(theirs, vars(gmpy2) | names), ours
