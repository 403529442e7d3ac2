"""Cut Python source down to what a digest should cover, by patterns and without parsing it."""

import re

_STRING = "|".join(
    [
        # A possessive *+ would be plainer, but fails beside a lookahead before Python 3.11.5.
        r'"{3}[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{3}',
        r"'{3}[^'\\]*(?:(?:\\[\s\S]|'(?!''))[^'\\]*)*'{3}",
        r'"(?:[^"\\\n]|\\[\s\S])*"',
        r"'(?:[^'\\\n]|\\[\s\S])*'",
    ]
)
# Strings are matched along with comments, so that a # inside one is left alone.
_COMMENT_OR_STRING = re.compile(f"#.*|{_STRING}")
# A string that opens the file, or follows the line that ends a `def` or `class`.
_DOCSTRING = re.compile(r'(\A|^ *(?:def |class |\)).*:\n) *r?""".*"""(?:\n|\Z)', re.M)
_TOKEN = re.compile(rf"[rf]{{0,2}}(?:{_STRING})|\w+|[=!<>]=|\S|\n")
# The starts of the statements that hold words for a reader. `require` is the one in util/arrays.py.
_WORDY_STATEMENT = re.compile(
    r"\n *(raise |warnings\.warn\(|\w+\.add_note\(|require\(|(?:VARIABLES|title)(?::| =))"
)
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")


def code_only(text: str) -> str:
    """Return Python source without comments, docstrings and blank lines, with each string on one line."""

    def drop_comment_or_flatten_string(token: re.Match[str]) -> str:
        """Replace a matched comment of Python source by nothing, and put a matched string on one line."""
        return "" if token[0].startswith("#") else token[0].replace("\n", "\\n")

    lines = (
        line.rstrip() for line in _COMMENT_OR_STRING.sub(drop_comment_or_flatten_string, text).split("\n")
    )
    return _DOCSTRING.sub(r"\1", "".join(f"{line}\n" for line in lines if line))


def without_words(source: str) -> str:
    """Return what `code_only` gave, less the text of errors, warnings, `VARIABLES` and ensembles' titles."""
    code = "\n" + source
    parts, position = [], 0
    while found := _WORDY_STATEMENT.search(code, position):
        start = found.start(1)
        tokens, end = _read_statement(code, start)
        if tokens[0] == "VARIABLES":
            kept = _without_text_values(tokens, after=":")
        elif tokens[0] != "title":
            kept = _without_message(tokens, argument=3 if tokens[0] == "require" else 0)
        elif "(Ensemble):\n" in code:  # the module defines a kind of ensemble
            kept = _without_text_values(tokens, after="=")
        else:  # any other title counts as it is written
            kept = [code[start:end]]
        parts += [code[position:start], " ".join(kept)]
        position = end
    return "".join(parts) + code[position:]


def _read_statement(code: str, start: int) -> tuple[list[str], int]:
    """Return the tokens of the statement that begins at `start`, and the position at which it ends.

    They are the same however the statement is wrapped: line breaks are left out, and so is the comma that a
    formatter puts after the last argument or entry.
    """
    tokens: list[str] = []
    depth = 0
    for match in _TOKEN.finditer(code, start):
        token = match[0]
        if depth <= 0 and token in ("\n", ";"):
            return tokens, match.start()
        if token in _OPENING:
            depth += 1
        elif token in _CLOSING:
            depth -= 1
            if depth == 0 and tokens[-1] == ",":
                tokens.pop()
        if token != "\n":
            tokens.append(token)
    return tokens, len(code)


def _without_message(tokens: list[str], argument: int) -> list[str]:
    """Return the tokens of a call without the strings that make up one argument, counted from 0.

    A string inside further brackets stays, as does one that is passed by keyword.
    """
    kept: list[str] = []
    brackets: list[str] = []
    commas = 0
    for token in tokens:
        if token in _OPENING:
            brackets.append(token)
        elif token in _CLOSING:
            brackets = brackets[:-1]
        elif brackets == ["("] and token == ",":
            commas += 1
        elif brackets == ["("] and commas == argument and _is_string(token) and kept[-1] != "=":
            continue
        kept.append(token)
    return kept


def _without_text_values(tokens: list[str], after: str) -> list[str]:
    """Return the tokens of an assignment without the strings that follow the token `after`, a : or an =."""
    kept: list[str] = []
    for token in tokens:
        is_wrapped_value = kept[-2:] == [after, "("]  # a long string is wrapped in parentheses
        if _is_string(token) and (is_wrapped_value or kept[-1] == after):
            continue
        if token == ")" and is_wrapped_value:
            kept.pop()
        else:
            kept.append(token)
    return kept


def _is_string(token: str) -> bool:
    """Return whether a token of Python source is a string literal."""
    return token.endswith(('"', "'"))
