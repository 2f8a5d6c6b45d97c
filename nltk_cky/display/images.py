"""SVG to PNG and PDF."""

from typing import Any


def png(svg: str) -> bytes:
    return bytes(_converter().svg_to_png(svg, ppi=144))


def pdf(svg: str) -> bytes:
    return bytes(_converter().svg_to_pdf(svg))


def _converter() -> Any:
    try:
        import vl_convert
    except ImportError:
        raise ImportError(
            "PNG and PDF need the images extra: pip install '.[images]' in the clone, "
            "or pip install vl-convert-python. SVG needs nothing."
        ) from None
    return vl_convert
