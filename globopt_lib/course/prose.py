"""Markdown as HTML, formulas included."""

import html
import re
from collections.abc import Mapping
from typing import Any

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from .formulas import formula

# In a block of raw HTML: code, which stays as it is, or a formula between single or double dollars.
IN_HTML = re.compile(r"<(code|pre|script|style)\b.*?</\1>|(\$\$?)([^$]+)\2", re.DOTALL)
# A browser would break the line between a formula and its comma.
PUNCTUATED = re.compile(r'\(?<math display="inline">(?:(?!</math>).)*</math>[.,;:?)]+')


def to_html(markdown: str, attachments: Mapping[str, Any] | None = None) -> str:
    renderer = _Renderer(escape=False, attachments=dict(attachments or {}), exclude_anchor_links=True)
    text = MarkdownWithMath(renderer=renderer).render(markdown)
    return PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', text)


class _Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return formula(body)

    def block_math(self, body: str) -> str:
        return formula(body, block=True)

    def latex_environment(self, name: str, body: str) -> str:
        return formula(f"\\begin{{{name}}}{body}\\end{{{name}}}", block=True)

    def block_html(self, text: str) -> str:
        def replace(found: re.Match[str]) -> str:
            return found[0] if found[1] else formula(html.unescape(found[3]), block=found[2] == "$$")

        return super().block_html(IN_HTML.sub(replace, text))

    def heading(self, text: str, level: int, **_: Any) -> str:
        """With the anchor that JupyterLab gives it, so that the notebook's links hold."""
        anchor = html.unescape(re.sub(r"<[^>]*>", "", text)).replace(" ", "-")
        return f'<h{level} id="{html.escape(anchor)}">{text}</h{level}>\n'
