"""Texts whose terms open their entry of the glossary, with no call to the server."""

import html
from pathlib import Path

from metric_repair.course.glossary import first_uses

TERM_STYLES = f"<style>{(Path(__file__).parents[1] / 'web' / 'prose.css').read_text('utf-8')}</style>"


def with_terms(markdown: str, key: str) -> str:
    """For our own texts only, as the result holds HTML. The key must differ between the texts of one page."""
    for term, use in reversed(list(first_uses(markdown))):
        name = f"term-{key}-{use.start()}"
        button = f'<button class="term" popovertarget="{name}">{" ".join(use[0].split())}</button>'
        entry = f'<span class="meaning" popover="auto" id="{name}"><b>{term.name}.</b> {html.escape(term.means)}</span>'
        markdown = markdown[: use.start()] + button + entry + markdown[use.end() :]
    return markdown
