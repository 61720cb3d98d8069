import doctest
import re
import signal
from pathlib import Path

import pytest

# A shell starts its background jobs with Ctrl-C ignored, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def read_page():
    return lambda page: (Path(__file__).parents[2] / page).read_text(encoding="utf-8")


@pytest.fixture
def run_examples(read_page):
    def run(page):
        text = read_page(page).replace("\n```", "\n\n```")
        examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
        results = doctest.DocTestRunner().run(examples)
        assert results.attempted > 0 and results.failed == 0

    return run


@pytest.fixture
def checkers(read_page):
    page = read_page("docs/certificates.md")
    scope = {}
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code, scope)
    return scope
