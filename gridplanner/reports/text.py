"""A result as text for a terminal."""

import textwrap

from gridplanner.project.numbers import brief, counted, fixed, percent, percent_at_most
from gridplanner.reports.views.controller import with_strategy
from gridplanner.reports.views.panels import Sheet
from gridplanner.reports.views.rankings import comparison_table
from gridplanner.reports.views.registry import views_of
from gridplanner.reports.views.tables import Table
from gridplanner.reports.views.years import has_worse_year, worst_lpsp
from gridplanner.studies.result import Result

_WIDTH = 96


def result_text(result: Result) -> str:
    blocks = [textwrap.fill(paragraph, _WIDTH) for paragraph in result.explanation.split("\n")]
    blocks.append("\n".join(f"  {label:<16} {value}" for label, value in _figures(result)))
    if result.comparison:
        blocks.append(_table_text(comparison_table(result.comparison)))
    else:
        sheets = (panel for view in views_of(result) for panel in view.panels)
        blocks += [
            f"{s.title}\n{_table_text(s.table)}"
            for s in sheets
            if isinstance(s, Sheet) and s.is_key
        ]
    blocks += [textwrap.fill(f"Note: {warning}", _WIDTH) for warning in result.warnings]
    return "\n\n".join(blocks)


def _figures(result: Result) -> list[tuple[str, str]]:
    figures = [("Status", with_strategy(result.status, result))]
    if result.sizing.parts:
        units = (f"{name} {fixed(count)}" for name, count in result.decisions.items())
        figures.append(("Units", ", ".join(units)))
    cost_label = "Life-cycle cost" if result.kind == "sizing" else "Cost"
    for label, money in ((cost_label, result.cost), ("Lower bound", result.lower_bound)):
        if money is not None:
            figures.append((label, f"{fixed(money, 2)} {result.currency}"))
    if result.gap is not None:
        figures.append(("Gap", percent_at_most(result.gap)))
    if (lcoe := result.metrics.get("lcoe")) is not None:
        figures.append(("LCOE", f"{brief(lcoe, 4)} {result.currency}/kWh"))
    if (lpsp := result.metrics.get("lpsp")) is not None:
        outage = counted(result.metrics.get("outage_hours") or 0, "outage hour", "outage hours")
        longest_h = fixed(result.metrics.get("longest_outage_h") or 0)
        label = "LPSP"
        if has_worse_year(result.metrics):
            figures.append(("LPSP, worst year", percent(worst_lpsp(result.metrics) or 0.0)))
            label = "LPSP, first year"
        figures.append((label, f"{percent(lpsp)} ({outage}, the longest {longest_h} h)"))
    if (shortage := result.metrics.get("capacity_shortage") or 0) > (lpsp or 0) + 1e-9:
        figures.append(("Short of reserve", f"{percent(shortage)} (capacity shortage)"))
    evaluations = counted(result.evaluations, "evaluation", "evaluations")
    work = f"{evaluations} in {brief(result.seconds, 2)} s"
    return [*figures, ("Solver", f"{'all' if result.comparison else result.solver}: {work}")]


def _table_text(table: Table) -> str:
    rows = [
        table.titles,
        *([table.text_of(cell, at) for at, cell in enumerate(row)] for row in table.rows),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  "
        + "  ".join(
            cell.ljust(width) if column < table.text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
