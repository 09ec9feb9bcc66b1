"""Write a figure as a LaTeX document with one TikZ picture, which can also be pasted alone."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from gencech._base import Floats
from gencech._render import Figure, Shape, Style, as_vectors, printable, rectangle, shapes

_POINTS = 0.75  # To a pixel.
_ANCHORS = {0.0: "base west", 0.5: "base", 1.0: "base east"}
_SYMBOLS = {character: f"\\{character}" for character in "&%#_{}"} | {
    "\\": r"\textbackslash{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "$": r"$\$$",
    '"': r"\texttt{\char34}",
    "`": "{`}",
    "'": "{'}",
    "-": "{-}",
    "×": r"$\times$",
    "∞": r"$\infty$",
    "·": r"$\cdot$",
    "√": r"$\surd$",
    **{digit: f"$_{k}$" for k, digit in enumerate("₀₁₂")},
    "²": "$^2$",
    "³": "$^3$",
    "°": r"$^\circ$",
    **{
        letter: f"\\{name}{{}}"
        for letter, name in zip("ßøØæÆłŁ", ("ss", "o", "O", "ae", "AE", "l", "L"), strict=True)
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def as_tikz(figure: Figure) -> str:
    frame = rectangle(0, 0, figure.width, figure.height)
    backed = [shapes.Area([frame], Style(fill=figure.background)), *as_vectors(figure.shapes)]
    body = "\n".join(line for shape in backed for line in _commands(shape))
    paper = ",".join(f"{side * _POINTS + 1:g}pt" for side in figure[:2])
    colours = sorted(set(re.findall(r"=gc([0-9A-F]{6})[,\]]", body)))
    return "\n".join(
        [
            r"\documentclass{article}",
            rf"\usepackage[papersize={{{paper}}}, margin=0pt]{{geometry}}",
            r"\usepackage{tikz}",
            r"\pagestyle{empty}",
            r"\begin{document}\noindent",
            rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, even odd rule, "
            "line join=round, line cap=rect]",
            *(rf"\definecolor{{gc{colour}}}{{HTML}}{{{colour}}}" for colour in colours),
            rf"\clip {_path([frame], True)};",
            body,
            r"\end{tikzpicture}",
            "\\end{document}\n",
        ]
    )


def _commands(shape: Shape) -> Iterator[str]:
    match shape:
        case shapes.Group(name, members, clip, shift):
            yield rf"\begin{{scope}}[shift={{({shift:g},0)}}] % {name}"
            if clip:
                yield rf"\clip {_path(clip, True)};"
            yield from (line for member in members for line in _commands(member))
            yield r"\end{scope}"
        case shapes.Circles(centers, radii, style):
            for (x, y), radius in zip(centers.tolist(), radii.tolist(), strict=True):
                circle = f"({x:.2f},{y:.2f}) circle ({radius * _POINTS:.2f}pt)"
                yield rf"\path[{_style(style)}] {circle};"
        case shapes.Polygons(style=style, closed=closed):
            yield from (
                rf"\path[{_style(style)}] {_path([line], closed)};" for line in shape.each()
            )
        case shapes.Area(rings, style):
            yield rf"\path[{_style(style)}] {_path(rings, True)};"
        case shapes.Text(x, y, text, colour, size, anchor):
            font = rf"\sffamily\fontsize{{{size * _POINTS:g}}}{{{size:g}}}\selectfont"
            yield (
                rf"\node[anchor={_ANCHORS[anchor]}, inner sep=0, font={font}, "
                rf"text={_colour(colour)}] at ({x:.2f},{y:.2f}) {{{as_tex(text)}}};"
            )
        case shapes.Picture():
            yield "% The floor plan is left out: a TikZ file cannot hold a picture."


def as_tex(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", printable(text))))


def _character(character: str) -> str:
    if character in _SYMBOLS or character.isascii():
        return _SYMBOLS.get(character, character)
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    if "α" <= character <= "ω" and character not in "οςλ":
        return f"$\\{unicodedata.name(character).split()[-1].lower()}$"
    # pdfLaTeX stops at a character that it has no font for.
    return rf"\ifdefined\Umathcode {character}\else[U+{ord(character):04X}]\fi{{}}"


def _colour(colour: str) -> str:
    return f"gc{colour[1:].upper()}"


def _path(lines: Sequence[Floats], closed: bool) -> str:
    """Write a path over several lines, because TeX reads only so much of one."""
    parts = []
    for line in lines:
        points = [
            f"({x:.2f},{y:.2f})" + ("\n" if i % 8 == 7 else "")
            for i, (x, y) in enumerate(line.tolist())
        ]
        parts.append(" -- ".join([*points, "cycle"] if closed else points))
    return "\n  ".join(parts)


def _style(style: Style) -> str:
    options = [f"fill={_colour(style.fill)}"] if style.fill else []
    if style.stroke:
        options += [f"draw={_colour(style.stroke)}", f"line width={style.width * _POINTS:.2f}pt"]
    if style.dashes:
        on, off = (length * _POINTS for length in style.dashes)
        options.append(f"dash pattern=on {on:.2f}pt off {off:.3f}pt")
    opacities = {"draw": style.opacity, "fill": style.fill_opacity}
    options += [f"{part} opacity={value:g}" for part, value in opacities.items() if value < 1]
    return ", ".join(options)
