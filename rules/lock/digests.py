"""A digest of a function and of all the project's code and tables that it uses.

Layout, comments, docstrings, annotations and the wording of errors leave it as it is.
"""

import ast
import functools
import hashlib
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
UNREAD_FIELDS = ("annotation", "returns", "decorator_list", "ctx", "kind", "type_params", "type_comment")

Name = tuple[str, str]


def _file(module: str) -> Path | None:
    path = ROOT.joinpath(*module.split("."))
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


@functools.cache
def _top_level(module: str) -> tuple[dict[str, ast.AST], dict[str, Name]]:
    """What a module defines, and what it imports from the project."""
    file = _file(module)
    tree = ast.parse(file.read_text(encoding="utf-8") if file else "")
    defined: dict[str, ast.AST] = {}
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined[node.name] = node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            defined |= {name.id: node for target in targets for name in ast.walk(target) if isinstance(name, ast.Name)}
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    return defined, {
        alias.asname or alias.name: (node.module, alias.name)
        for node in imports
        if node.module and node.module.startswith("rules")
        for alias in node.names
    }


def _tokens(node: object, module: str, used: list[Name]) -> Iterator[str]:
    if isinstance(node, list):
        for part in node:
            yield from _tokens(part, module, used)
    elif isinstance(node, ast.Raise | ast.JoinedStr):
        yield type(node).__name__
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    elif isinstance(node, ast.AST):
        if isinstance(node, ast.Name):
            used.append((module, node.id))
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            used.append((".".join(_top_level(module)[1].get(node.value.id, ())), node.attr))
        yield f"({type(node).__name__}"
        for field, part in ast.iter_fields(node):
            if field not in UNREAD_FIELDS:
                yield from _tokens(part, module, used)
        yield ")"
    elif isinstance(node, str) and node.endswith(".csv"):
        yield (ROOT / "rules" / "physics" / "tables" / node).read_text(encoding="utf-8")
    elif node is not None:
        yield repr(node)


def _local_names(node: ast.AST) -> set[str]:
    """A function's parameters and variables, which hide the module's names: a parameter `tag` is not the fact."""
    if not isinstance(node, ast.FunctionDef):
        return set()
    own = [*node.args.args, *node.args.kwonlyargs]
    assigned = (target for part in node.body if isinstance(part, ast.Assign) for target in part.targets)
    return {argument.arg for argument in own} | {target.id for target in assigned if isinstance(target, ast.Name)}


def code_digest(module: str, function: str) -> str:
    """The digest of a module's function."""
    pending, seen, parts = [(module, function)], set(), []
    while pending:
        owner, name = item = pending.pop()
        if item in seen or not owner:
            continue
        seen.add(item)
        defined, imported = _top_level(owner)
        if name in defined:
            used: list[Name] = []
            parts.append(" ".join(_tokens(defined[name], owner, used)))
            hidden = {(owner, local) for local in _local_names(defined[name])}
            pending += (each for each in used if each not in hidden)
        elif name in imported:
            pending.append(imported[name])
    return hashlib.sha256("\n".join(sorted(parts)).encode()).hexdigest()[:32]
