"""The route, operation and sketch cards on their GOST forms."""

from razmer.exporters.analysis import Analysis

__all__ = ["cards_pdf"]


def cards_pdf(analysis: Analysis) -> bytes:
    """The whole set at true size, with bookmarks. The same analysis gives the same bytes."""
    from razmer.exporters.cards.pdf import render

    return render(analysis)
