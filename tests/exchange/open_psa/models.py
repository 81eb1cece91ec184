"""Small Open-PSA files for tests."""

import ast
import re

from offshore_risk_gui.exchange.open_psa.reader import read_open_psa


def number(value):
    return f'<float value="{value}"/>'


def event(name, expression=""):
    return f'<define-basic-event name="{name}">{expression}</define-basic-event>'


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def parameter(name, expression, unit="float"):
    return f'<define-parameter name="{name}" unit="{unit}">{expression}</define-parameter>'


def group(kind, factors, total=0.01):
    """Of A, B and C, with its factors by level."""
    members = "".join(f'<basic-event name="{name}"/>' for name in "ABC")
    levels = "".join(f'<factor level="{level}">{number(value)}</factor>' for level, value in factors.items())
    return (
        f'<define-CCF-group name="pumps" model="{kind}"><members>{members}</members>'
        f"<distribution>{number(total)}</distribution><factors>{levels}</factors></define-CCF-group>"
    )


def formula(text):
    """The XML for a formula such as `and(A, atleast2(B, C, D))`."""

    def written(node):
        if isinstance(node, ast.Name):
            return f'<event name="{node.id}"/>'
        tag, least, most = re.fullmatch(r"([a-z]+)(\d?)(\d?)_", node.func.id).groups()
        bounds = f' min="{least}"' * bool(least) + f' max="{most}"' * bool(most)
        return f"<{tag}{bounds}>{''.join(map(written, node.args))}</{tag}>"

    return written(ast.parse(text.replace("(", "_("), mode="eval").body)


def model(*lines):
    """A fault tree whose definitions stand one to a line, from line 3."""
    return "\n".join(["<opsa-mef>", '<define-fault-tree name="FT">', *lines, "</define-fault-tree>", "</opsa-mef>"])


def read(folder, *contents):
    paths = [folder / f"part{position}.xml" for position in range(1, len(contents) + 1)]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_open_psa(paths)
