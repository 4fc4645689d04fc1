"""Asking the calculator as its page does."""

import json

from calculator.session import Session


def ask(form, action="view", locale="en", session=None, **more):
    return json.loads((session or Session())(json.dumps({"action": action, "locale": locale, "form": form, **more})))


def text_of(nodes):
    return "".join(node if isinstance(node, str) else text_of(node[2]) for node in nodes)


def number(text):
    return float(text.replace(",", ""))
