"""Answers questions about Python texts with CPython's own parser and tokenizer.

A request is a line `question length`, and then that many bytes of UTF-8. An answer is one line.
"""

import ast
import gc
import io
import itertools
import sys
import tokenize
import warnings


def verdict(source):
    """Nothing if the text is right, or else what is wrong with it."""
    try:
        ast.parse(source.decode("utf-8-sig"))
    except (SyntaxError, ValueError) as error:
        return ascii(error)
    return ""


def line_starts(source):
    first = 3 if source.startswith(b"\xef\xbb\xbf") else 0
    lengths = map(len, source[first:].splitlines(keepends=True))
    return [None, *itertools.accumulate(lengths, initial=first)]


def nodes(source):
    """`Kind start end` for each node outside f-strings, with commas between them."""
    starts = line_starts(source)
    found = []
    waiting = [ast.parse(source.decode("utf-8-sig"))]
    while waiting:
        node = waiting.pop()
        if isinstance(node, (ast.stmt, ast.expr, ast.pattern)):
            start = starts[node.lineno] + node.col_offset
            end = starts[node.end_lineno] + node.end_col_offset
            found.append(f"{type(node).__name__} {start} {end}")
        if not isinstance(node, ast.JoinedStr):
            waiting.extend(ast.iter_child_nodes(node))
    return ",".join(found)


def layout(source):
    """Each NEWLINE, INDENT and DEDENT, with the line on which the last other token ended."""
    found = []
    line = 0
    for token in tokenize.generate_tokens(io.StringIO(source.decode("utf-8-sig")).readline):
        if token.type in (tokenize.NEWLINE, tokenize.INDENT, tokenize.DEDENT):
            found.append(f"{tokenize.tok_name[token.type]} {line}")
        elif token.type not in (tokenize.COMMENT, tokenize.NL):
            line = token.end[0]
    return ",".join(found)


assert sys.version_info[:2] == (3, 11), sys.version
warnings.simplefilter("ignore")
gc.set_threshold(100_000)
QUESTIONS = {b"verdict": verdict, b"nodes": nodes, b"layout": layout}
for request in sys.stdin.buffer:
    question, length = request.split()
    print(QUESTIONS[question](sys.stdin.buffer.read(int(length))), flush=True)
