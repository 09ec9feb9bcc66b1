"""Write a figure as SVG."""

import re
import zlib
from collections.abc import Iterator, Sequence
from html import escape

from gencech._base import Floats
from gencech._render import Figure, Shape, Style, as_vectors, printable, shapes

_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}
_PICTURE_URL = re.compile(r"data:image/(png|jpeg);base64,[A-Za-z0-9+/=]*")


def as_svg(figure: Figure) -> str:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg_element(figure)}'


def svg_element(figure: Figure) -> str:
    """Return the figure as it stands in a web page, where several may share one document."""
    size = f'width="{figure.width}" height="{figure.height}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'{size} viewBox="0 0 {figure.width} {figure.height}" font-family="sans-serif" '
            'fill-rule="evenodd" stroke-linejoin="round" stroke-linecap="square">',
            f'<rect {size} fill="{figure.background}"/>',
            *(line for shape in as_vectors(figure.shapes) for line in _elements(shape)),
            "</svg>\n",
        ]
    )


def _elements(shape: Shape) -> Iterator[str]:
    match shape:
        case shapes.Group(name, members, clip, shift):
            attributes = f'class="{name}"' + (f' transform="translate({shift:g})"' if shift else "")
            if clip:
                path = f'<path clip-rule="evenodd" d="{_path(clip, True)}"/>'
                clip_id = f"clip{zlib.crc32(path.encode())}"  # Equal ids then have equal paths.
                yield f'<defs><clipPath id="{clip_id}">{path}</clipPath></defs>'
                attributes += f' clip-path="url(#{clip_id})"'
            yield f"<g {attributes}>"
            yield from (line for member in members for line in _elements(member))
            yield "</g>"
        case shapes.Circles(centers, radii, style):
            yield f"<g {_style(style)}>"
            for (x, y), radius in zip(centers.tolist(), radii.tolist(), strict=True):
                yield f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}"/>'
            yield "</g>"
        case shapes.Polygons(style=style, closed=closed):
            yield f"<g {_style(style)}>"
            yield from (f'<path d="{_path([line], closed)}"/>' for line in shape.each())
            yield "</g>"
        case shapes.Area(rings, style):
            yield f'<path {_style(style)} d="{_path(rings, True)}"/>'
        case shapes.Text(x, y, text, colour, size, anchor):
            yield (
                f'<text x="{x:.2f}" y="{y:.2f}" fill="{colour}" font-size="{size:g}" '
                f'text-anchor="{_ANCHORS[anchor]}">{escape(printable(text), quote=False)}</text>'
            )
        case shapes.Picture((x, y, width, height), url, opacity) if _PICTURE_URL.fullmatch(url):
            yield (
                f'<image x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}" '
                f'preserveAspectRatio="none" opacity="{opacity:g}" xlink:href="{url}"/>'
            )


def _path(lines: Sequence[Floats], closed: bool) -> str:
    return " ".join(
        "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line.tolist()) + ("Z" if closed else "")
        for line in lines
    )


def _style(style: Style) -> str:
    text = f'fill="{style.fill or "none"}"'
    if style.stroke:
        text += f' stroke="{style.stroke}" stroke-width="{style.width:g}"'
    if style.opacity < 1:
        text += f' stroke-opacity="{style.opacity:g}"'
    if style.fill_opacity < 1:
        text += f' fill-opacity="{style.fill_opacity:g}"'
    if style.dashes:
        text += ' stroke-dasharray="{:g} {:g}"'.format(*style.dashes)
    return text
