"""The report on a process: the verdict, the schemes, the chains and all their working."""

from razmer.exporters.analysis import Analysis

__all__ = ["report_pdf"]


def report_pdf(analysis: Analysis) -> bytes:
    from razmer.exporters.report.document import render, report_pages

    return render(report_pages(analysis))
