"""Every snippet in the README and the docs is compiled or run, and every link leads somewhere.

A C++ snippet may use the names in context.hpp, and a Python snippet outside the README those in context.py.
A file that a snippet names is made by samples.py.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from samples import write_samples

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("bench/*.md")])
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
PROGRAM = Path(os.environ["PYTHONPATH"]).parent / "bin/pickscope"


def snippets(page, language):
    """Each with the number of its first line."""
    text = page.read_text(encoding="utf-8")
    return [
        (text.count("\n", 0, fence.start(2)) + 1, fence[2]) for fence in FENCE.finditer(text) if fence[1] == language
    ]


def pages_with(language):
    pages = [page for page in PAGES if snippets(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def run(command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def test_no_snippet_is_in_a_language_that_is_not_checked():
    languages = {fence[1] for page in PAGES for fence in FENCE.finditer(page.read_text(encoding="utf-8"))}
    assert {"cpp", "python", "sh"} <= languages <= {"cpp", "python", "sh", "json", "text", ""}


def test_cpp_snippets_compile():
    """They share one translation unit: a whole program gets a namespace, and anything else a function."""
    includes, programs, fragments = [], [], []
    for page in PAGES:
        for line, code in snippets(page, "cpp"):
            includes += re.findall(r"^#include.*\n", code, re.MULTILINE)
            body = f'\n#line {line} "{page}"\n' + re.sub(r"^#include.*", "", code, flags=re.MULTILINE)
            name = f"snippet_{len(programs) + len(fragments)}"
            if "int main(" in code:
                programs.append(f"namespace {name} {{{body}}}\n")
            else:
                fragments.append(f"void {name}() {{{body}}}\n")
    source = "".join([*includes, *programs, f'#include "{HERE}/context.hpp"\n', *fragments])
    run(["c++", "-std=c++20", "-fsyntax-only", f"-I{ROOT}/include", "-xc++", "-"], input=source)


@pages_with("python")
def test_python_snippets_run(page, tmp_path, desktop):
    found = snippets(page, "python")
    write_samples("".join(code for _, code in found), tmp_path)
    command = [sys.executable, HERE / "context.py", page]
    done = run(command, input=json.dumps(found), cwd=tmp_path, env=desktop.environment)
    if page == ROOT / "README.md":
        assert len(found[0][1].splitlines()) == 10
        assert done.stdout.startswith("face 0 [")
        assert Image.open(tmp_path / "roof.png").size == (640, 480)


@pages_with("sh")
def test_shell_snippets_work(page, tmp_path):
    """The command's lines are run, unless they open a window. For the rest, the syntax and the scripts are checked."""
    for _, code in snippets(page, "sh"):
        run(["bash", "-n"], input=code)
        for script in re.findall(r"(?:^|&& )((?:scripts|bench|\.ci)/[\w-]+)", code, re.MULTILINE):
            assert os.access(ROOT / script, os.X_OK), script
        for line in code.replace("\\\n", "").splitlines():
            if re.match(r"mkdir |pickscope (info|render|pick|select|devices)\b", line):
                write_samples(line, tmp_path)
                line = re.sub(r"^pickscope", lambda _: shlex.quote(str(PROGRAM)), line)
                run(["bash", "-o", "pipefail", "-c", line], cwd=tmp_path)


@pages_with("json")
def test_json_snippets_parse(page):
    for _, code in snippets(page, "json"):
        while code.strip():
            code = code.strip()[json.JSONDecoder().raw_decode(code.strip())[1] :]


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    def targets(page):
        text = FENCE.sub("", page.read_text(encoding="utf-8"))
        return {(page.parent / link).resolve() for link in re.findall(r"\]\((?!\w+:)([^)#\s]+)", text)}

    assert [(page.name, target) for page in PAGES for target in targets(page) if not target.exists()] == []
    assert set(ROOT.glob("docs/*.md")) - targets(ROOT / "README.md") == set()
