"""Turn a lesson's Markdown, with simple mathematics, into HTML that Qt and browsers both show.

Markup in the text stays text, and pictures are left out, since they would need a network.
"""

import html
import re
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from gencech._base import harmless
from gencech._lazy import dollar_math, latex, markdown_it

_LAYOUTS = {
    "msub": "{0}<sub>{1}</sub>",
    "munder": "{0}<sub>{1}</sub>",
    "msup": "{0}<sup>{1}</sup>",
    "msubsup": "{0}<sub>{1}</sub><sup>{2}</sup>",
    "munderover": "{0}<sub>{1}</sub><sup>{2}</sup>",
    "mfrac": "<sup>{0}</sup>\N{FRACTION SLASH}<sub>{1}</sub>",
    "mroot": "<sup>{1}</sup>√({0})",
}
_ACCENTS = dict(zip("ˇ^~¯―→˙", "\u030c\u0302\u0303\u0304\u0304\u20d7\u0307", strict=True))
_RELATIONS = set("=<>≤≥≠≈≅≃⊂⊆⊃⊇∈∉→⇒⇔+×∩∪")


def as_html(text: str) -> str:
    return str(_parser().render(harmless(text)))


def as_paragraphs(text: str) -> str:
    """Return plain text, in which an asterisk is an asterisk, as HTML."""
    paragraphs = (html.escape(part) for part in harmless(text).split("\n\n") if part.strip())
    return "".join(f"<p>{part}</p>\n" for part in (x.replace("\n", "<br>") for x in paragraphs))


def as_inline_html(text: str) -> str:
    return str(_parser().renderInline(harmless(text)))


@lru_cache(maxsize=8)
def as_plain_text(text: str) -> str:
    return html.unescape(re.sub("<[^>]*>", "", as_inline_html(text)))


@cache
def _parser() -> Any:
    parser = markdown_it.MarkdownIt("commonmark", {"html": False, "breaks": True}).disable("image")
    # As in Pandoc, "$5 and $6" is money and not mathematics.
    return parser.use(
        dollar_math.dollarmath_plugin,
        allow_labels=False,
        allow_space=False,
        allow_digits=False,
        renderer=lambda source, _: _formula(source),
    )


def _formula(source: str) -> str:
    try:
        return _written(latex.convert_to_element(source))
    except Exception:  # The converter's errors share no other base class.
        return html.escape(f"${source}$")


def _written(node: Element) -> str:
    """Qt shows no MathML, so write it with italics, subscripts and superscripts."""
    parts, text = [_written(child) for child in node], html.unescape(node.text or "")
    if node.tag == "mover":
        return parts[0] + _ACCENTS.get(parts[1].strip(), f"<sup>{parts[1]}</sup>")
    if node.tag == "mfrac" and node.get("linethickness") == "0":  # A binomial coefficient.
        return f"{parts[0]} choose {parts[1]}"
    if node.tag in _LAYOUTS:
        return _LAYOUTS[node.tag].format(*parts)
    if node.tag == "msqrt":
        return f"√({''.join(parts)})"
    if node.tag == "mi" and len(text) == 1 and text.isalpha() and not node.get("mathvariant"):
        return f"<i>{text}</i>"
    space = " " if text in _RELATIONS or node.tag == "mspace" else ""
    return space + html.escape(text) + space + "".join(parts)
