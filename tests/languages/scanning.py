"""Finds, in a module's syntax tree, what a catalogue could not translate."""

import ast
import re
from string import Formatter

MARKERS = {"tr": 1, "tr_in": 2, "trn": 2, "msgid": 1}  # how many of the first arguments are messages
# These take a msgid with its values, and supply {subject} themselves.
WAITING = {"UnreadableError", "Sentence"}

_SHOWING = {
    *("error", "remark", "read_as", "refusal", "note", "heading", "paragraph", "put", "say", "print"),
    *("Finding", "Line", "XlAnnualError", "OutputError", *WAITING),
}
_SHOWN = re.compile(r"message|remedy|remark|note|label|title|legend|help|description")
_FOR_PROGRAMMERS = {
    *("AssertionError", "AttributeError", "ImportError", "IndexError", "KeyError", "LookupError"),
    *("ArithmeticError", "NotImplementedError", "PermissionError", "RuntimeError", "TypeError", "ValueError"),
    "UnsureError",
}
_VOCABULARIES = {"vocabulary", "ranked"}
_NOT_FOR_USERS = re.compile(r"re|logging|warnings|_?(logger|LOGGER|LOG)")

_SEVERAL_WORDS = re.compile(r"(?=.*[A-Za-z]{2}).*[\w}][,:;.]? [\w{]", re.S)
_SENTENCE = re.compile(r"\W*[A-Z{].*[\w})%'\"][.?!]\s*", re.S)
_CLAUSE = re.compile(r"(^ ?|[\w},] )(is|are|was|were|has|have|cannot|could|would|must|which) [\w{]")


def called(node):
    if not isinstance(node, ast.Call):
        return ""
    return getattr(node.func, "id", None) or getattr(node.func, "attr", "")


def is_literal(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def places(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name is not None}


def faulty_calls(tree):
    """The line and the fault of each call whose message cannot be extracted, or does not fit its values."""
    for node in ast.walk(tree):
        if called(node) in MARKERS and (fault := _fault(node)):
            yield node.lineno, fault
        elif called(node) in WAITING and node.args and called(node.args[0]) == "msgid":
            message = node.args[0].args[0]
            if is_literal(message) and places(message.value) != {"subject", *_keywords(node)}:
                yield node.lineno, "places and values differ"


def early_calls(tree):
    """Those that translate on import, and so in whatever language is spoken then."""
    for node in _run_on_import(tree):
        if called(node) in ("tr", "tr_in", "trn"):
            yield node.lineno, "translated on import"


def _keywords(call):
    return {keyword.arg for keyword in call.keywords}


def _fault(call):
    name = called(call)
    messages = call.args[: MARKERS[name]]
    if not all(map(is_literal, messages)):
        return "" if name in ("tr", "tr_in") and _is_looked_up(messages[-1]) else "not a literal"
    found = [places(message.value) for message in messages]
    if not all(place.isidentifier() for each in found for place in each):
        return "a place has no name"
    if name == "msgid":
        return ""
    free = {"count"} if name == "trn" else set()
    # The singular may leave a place out, as in "This week is" beside "These {n} weeks are".
    return "" if set().union(*found) - free == _keywords(call) - free else "places and values differ"


def _is_looked_up(node):
    """Whether it can only fetch a msgid that is marked elsewhere: NAME, spec.label, TABLE[key]."""
    if isinstance(node, ast.IfExp):
        return _is_looked_up(node.body) and _is_looked_up(node.orelse)
    return isinstance(node, ast.Name | ast.Attribute | ast.Subscript) or called(node) == "get"


def _run_on_import(node):
    yield node
    is_function = isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda)
    for child in [node.args] if is_function else ast.iter_child_nodes(node):
        yield from _run_on_import(child)


def bypassing(node, shown=False):
    """The line and the text of each string for a user that no marker holds. `shown`: it is used as one."""
    if _is_exempt(node):
        return
    if is_literal(node) or isinstance(node, ast.JoinedStr):
        parts = getattr(node, "values", [node])
        text = "".join(part.value if is_literal(part) else "{}" for part in parts)
        if _SEVERAL_WORDS.match(text) and (shown or _SENTENCE.fullmatch(text) or _CLAUSE.search(text)):
            yield node.lineno, text
        for part in parts:
            if isinstance(part, ast.FormattedValue):
                yield from bypassing(part.value, shown)
        return
    for child, is_shown in _children(node, shown):
        yield from bypassing(child, is_shown)


def _is_exempt(node):
    if isinstance(node, ast.Expr):
        return is_literal(node.value)  # a docstring
    owner = getattr(getattr(getattr(node, "func", None), "value", None), "id", "")
    return (
        isinstance(node, ast.Assert)
        or called(node) in _FOR_PROGRAMMERS | _VOCABULARIES
        or bool(_NOT_FOR_USERS.fullmatch(owner))
    )


def _children(node, shown):
    if (name := called(node)) in MARKERS:
        return [(child, False) for child in (*node.args[MARKERS[name] :], *node.keywords)]
    if isinstance(node, ast.Call):
        arguments = [(argument, name in _SHOWING) for argument in node.args]
        return [(node.func, False), *arguments, *((keyword, False) for keyword in node.keywords)]
    if isinstance(node, ast.keyword):
        return [(node.value, bool(_SHOWN.fullmatch(node.arg or "")))]
    if isinstance(node, ast.Assign | ast.AugAssign):
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        return [(node.value, bool(_SHOWN.fullmatch(getattr(target, "id", ""))))]
    if isinstance(node, ast.IfExp):
        return [(node.test, False), (node.body, shown), (node.orelse, shown)]
    passes_on = isinstance(node, ast.BinOp | ast.BoolOp)
    return [(child, shown and passes_on) for child in ast.iter_child_nodes(node)]
