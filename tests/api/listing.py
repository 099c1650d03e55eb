"""Lists the public API, an entry a line. Run it after a build to add what is new to api.txt.

An entry is a name, then after " :: " its parts in order: parameters, fields or enumerators. A program that was written
against it keeps working if the name stays and its parts are only added to at the end.
"""

import ast
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LISTING = Path(__file__).with_name("api.txt")
COMMAND = Path(os.environ.get("PICKSCOPE_BIN", ROOT / "build/release/bin/pickscope")).resolve()
PACKAGE = COMMAND.parents[1] / "python"
NOT_OURS = re.compile(r"_[a-z]|[a-z]+[A-Z]|event$")  # Private names, and overrides of Qt's.


def entry(name, parts=()):
    return " :: ".join([name, *(["; ".join(parts)] if parts else [])])


def closing(text, start):
    """The place of the bracket that closes the one at `start`."""
    depth = 0
    for place in range(start, len(text)):
        depth += (text[place] in "({") - (text[place] in ")}")
        if depth == 0:
            return place
    raise ValueError(text[start:])


def split_at_commas(text):
    parts, depth = [""], 0
    for letter in text:
        depth += (letter in "({<") - (letter in ")}>")
        if letter == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += letter
    return [part.strip() for part in parts if part.strip()]


def statements(text):
    """The declarations of one C++ scope, as (head, body or None)."""
    start = place = 0
    while place < len(text):
        head = text[start:place].strip()
        if text[place] == ";":
            yield head, None
            start = place + 1
        elif text[place] in "({":
            end = closing(text, place)
            if text[place] == "{" and re.search(r"^(namespace|class|struct|enum)\b|\)( const)?( noexcept)?$", head):
                yield head, text[place + 1 : end]
                start = end + 1
            place = end
        place += 1


def cpp_entries(text, scope=""):
    for head, body in statements(text):
        if not head or (body is None and re.fullmatch(r"(class|struct) \w+", head)):
            continue
        if head.startswith("namespace"):
            yield from cpp_entries(body) if head == "namespace pickscope" else ()
        elif head.startswith("enum"):
            yield entry(f"c++ {scope}{head.split(' : ')[0]}", split_at_commas(body))
        elif kind := re.match(r"(class|struct) (\w+)", head):
            members = list(cpp_entries(body.split("private:")[0].replace("public:", ""), f"{kind[2]}: "))
            fields = [member for member in members if kind[1] == "struct" and member.endswith(" (field)")]
            yield entry(f"c++ {head}", [field.split(": ", 1)[1].removesuffix(" (field)") for field in fields])
            yield from (member for member in members if member not in fields)
        elif opening := re.search(r"(?<=[\w=])\(", re.sub(r"std::function<.*?\)>", lambda m: "_" * len(m[0]), head)):
            end = closing(head, opening.start())
            const = " const" if head[end + 1 :].startswith(" const") else ""
            yield entry(f"c++ {scope}{head[: opening.start()]}(){const}", split_at_commas(head[opening.end() : end]))
        else:
            yield f"c++ {scope}{head}" + (" (field)" if scope and not head.startswith("static") else "")


def cpp():
    for header in sorted((ROOT / "include/pickscope").glob("*.hpp")):
        yield f"c++ <pickscope/{header.name}>"
        text = re.sub(r"//.*|^#.*|\[\[nodiscard\]\]|PICKSCOPE_(API|HIDDEN)", "", header.read_text(), flags=re.M)
        yield from cpp_entries(" ".join(text.split()))


def parameters(function):
    arguments = function.args
    required = len(arguments.args) - len(arguments.defaults)
    for place, argument in enumerate(arguments.args):
        if argument.arg not in ("self", "cls"):
            yield argument.arg + ("" if place < required else "=")


def python_entries(nodes, scope=""):
    for node in nodes:
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
            fields = [field.target.id for field in node.body if isinstance(field, ast.AnnAssign)]
            bases = ", ".join(map(ast.unparse, node.bases))
            yield entry(f"python class {node.name}({bases})", [field for field in fields if field[0] != "_"])
            yield from python_entries(node.body, f"{node.name}.")
        elif isinstance(node, ast.FunctionDef) and not NOT_OURS.match(node.name):
            name = f"python {scope}{node.name}"
            decorators = " ".join(map(ast.unparse, node.decorator_list))
            if "property" in decorators or ".setter" in decorators:
                yield name + (" =" if ".setter" in decorators else "")
            else:
                yield entry(f"{name}()", list(parameters(node)))
                yield from (f"{name}({argument.arg}=)" for argument in node.args.kwonlyargs)


def python():
    yield from python_entries(ast.parse((PACKAGE / "pickscope/_core.pyi").read_text()).body)
    sys.path.insert(0, str(PACKAGE))
    for name in ("_errors", "_records", "_server", "_show", "_widget", "qt"):
        public = importlib.import_module(f"pickscope.{name}").__all__
        nodes = ast.parse((PACKAGE / f"pickscope/{name}.py").read_text()).body
        defined = [node for node in nodes if getattr(node, "name", None) in public]
        yield from python_entries(defined)
        yield from (f"python {word}" for word in public if word not in [node.name for node in defined])


def command():
    def help_of(*words):
        return subprocess.run([COMMAND, *words, "--help"], capture_output=True, text=True, check=True).stdout

    subcommands = re.findall(r"^  (\w+)  ", help_of().split("Subcommands:")[1].split("\n\n")[0], re.M)
    for words in ([], *([name] for name in subcommands)):
        for flags in re.findall(r"^  (-[\w,-]+)", help_of(*words), re.M):
            yield from (" ".join(["command pickscope", *words, flag]) for flag in flags.split(","))


def names_in_sources():
    writer = (ROOT / "src/io/json/writing.cpp").read_text()
    for function, body in re.findall(r"^\S.* (\w+\(.*\)) \{\n((?: .*\n|\n)*)\}", writer, re.M):
        subject = re.findall(r"Hit|Quantity|Structure|Viewpoint|Scene|Selection|DeviceReport", function)[-1:]
        yield from (f"json {subject[0].lower()} {field}" for field in re.findall(r'\.add\("(\w+)"', body))
    for source in (ROOT / "src").rglob("*.cpp"):
        yield from (f"environment {name}" for name in re.findall(r'"(PICKSCOPE_\w+)"', source.read_text()))


def current():
    return list(dict.fromkeys([*cpp(), *python(), *command(), *sorted(names_in_sources())]))


def vanished(listed, present):
    """The listed entries that no present one has grown from."""
    return [
        line
        for line in set(listed) - set(present)
        if not any(other.startswith(line + ("; " if " :: " in line else " :: ")) for other in present)
    ]


if __name__ == "__main__":
    entries = current()
    if lost := vanished(LISTING.read_text().splitlines(), entries):
        sys.exit("Programs rely on these, which are gone:\n" + "\n".join(sorted(lost)))
    LISTING.write_text("".join(f"{line}\n" for line in entries))
