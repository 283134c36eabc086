"""Exhibits as LaTeX that needs only booktabs or graphicx, unless a label is in a script that pdflatex lacks."""

import textwrap
from itertools import groupby, product

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.latex_layout import LONGEST_LABEL, LONGEST_TEXT, Layout, fit_to_page
from macrofin.exhibits.latex_text import escape, has_cjk
from macrofin.exhibits.table import Cell, Row, Table

_UNICODE_FONTS = (
    r"\usepackage{fontspec}",
    # TeX Live's copy of the fonts is found by file, and the system's by name.
    r"\IfFontExistsTF{cmunrm.otf}{\setmainfont{cmunrm.otf}[ItalicFont=cmunti.otf, BoldFont=cmunbx.otf]}%",
    r"{\setmainfont{CMU Serif}}",
    r"\tracinglostchars=3",  # a character that the font lacks is an error, not a blank
)
_CJK_FONTS = (r"\usepackage{xeCJK}", r"\IfFontExistsTF{Noto Serif CJK SC}{\setCJKmainfont{Noto Serif CJK SC}}{}")


def _font_lines(latex: str) -> list[str]:
    """What the preamble needs for the characters that `escape` has left as they are."""
    if latex.isascii():
        return []
    if has_cjk(latex):
        return [*_UNICODE_FONTS, *_CJK_FONTS]
    return list(_UNICODE_FONTS)


def _requirements(latex: str, package: str = "booktabs") -> list[str]:
    comments = [f"% Needs \\usepackage{{{package}}}."]
    fonts = _font_lines(latex)
    if fonts:
        comments.append("% pdflatex has no font for some labels. Compile with xelatex, and put in the preamble:")
        comments += [f"%   {line}" for line in fonts]
    return comments


def _stacked(text: str, width: int, side: str, anchor: str) -> str:
    lines = [escape(line) for line in textwrap.wrap(text, width, break_on_hyphens=False)]
    if len(lines) <= 1:
        return "".join(lines)
    return f"\\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}" + r" \\ ".join(lines) + r"\end{tabular}"


def _cell(cell: Cell, side: str) -> str:
    if isinstance(cell.value, str) and not cell.brackets:
        return _stacked(cell.value, LONGEST_TEXT, side, "t") + "{*}" * cell.stars
    if not cell.plain:
        return ""
    text = escape(cell.opening + cell.plain)
    after = escape(cell.closing)
    if cell.stars:
        after += "$^{" + "*" * cell.stars + "}$"
    if after:  # what follows the last digit takes no room, so that decimal points line up
        text += f"\\rlap{{{after}}}"
    return text


def _side(table: Table, column: int) -> str:
    """Text is set to the left and numbers to the right."""
    cells = [row.cells[column] for row in table.shown_rows]
    all_text = all(isinstance(cell.value, str) and not cell.brackets for cell in cells if cell.plain)
    return "l" if all_text else "r"


def _line(label: str, cells: list[str]) -> str:
    return " & ".join([label, *cells]) + r" \\"


def _group_lines(table: Table, layout: Layout, columns: list[int]) -> list[str]:
    """The headings that span several columns, and the rules under them."""
    groups = table.group_of_column
    heads = []
    rules = []
    first = 2  # LaTeX counts from 1, and the labels come first
    for text, run in groupby(columns, lambda column: groups[column]):
        spanned = [layout.widths[column] + 2 for column in run]
        heading = _stacked(text, max(sum(spanned) - 2, 12), "c", "b")
        heads.append(f"\\multicolumn{{{len(spanned)}}}{{c}}{{{heading}}}")
        last = first + len(spanned) - 1
        if text:
            rules.append(f"\\cmidrule(r){{{first}-{last}}}")
        first = last + 1
    return [_line("", heads), "".join(rules)]


def _body_lines(rows: list[Row], sides: dict[int, str]) -> list[str]:
    """`sides` has the columns to show, each with its alignment."""
    lines = []
    panel = ""
    for row in rows:
        if row is not rows[0] and (row.rule_above or row.panel != panel):
            lines.append(r"\midrule" if row.rule_above else r"\addlinespace")
        if row.panel and row.panel != panel:
            lines.append(f"\\multicolumn{{{len(sides) + 1}}}{{@{{}}l}}{{\\emph{{{escape(row.panel)}}}}} \\\\")
        panel = row.panel
        label = "" if row.continues else _stacked(row.label, LONGEST_LABEL, "l", "t")
        cells = [_cell(row.cells[column], side) for column, side in sides.items()]
        lines.append(_line(label, cells))
    return lines


def _tabular(table: Table, layout: Layout, columns: list[int], rows: list[Row]) -> str:
    sides = {column: _side(table, column) for column in columns}
    gap = f"@{{\\hspace{{{layout.gap}pt}}}}"
    alignment = "".join(side + gap for side in ["l", *sides.values()])
    lines = [f"\\begin{{tabular}}{{@{{}}{alignment}}}", r"\toprule"]
    if table.groups:
        lines += _group_lines(table, layout, columns)
    heads = [_stacked(table.columns[column], layout.widths[column], sides[column], "b") for column in columns]
    lines += [_line(escape(table.corner), heads), r"\midrule"]
    lines += _body_lines(rows, sides)
    lines += [r"\bottomrule", r"\end{tabular}"]
    return "\n".join(lines)


def _caption_lines(caption: Caption, continued: bool = False, counter: str = "table") -> list[str]:
    title = escape(caption.marked_title)
    if continued:
        title += " (continued)"
    if not caption.label:
        return [f"{title}\\par"]
    number = escape(caption.label.removeprefix(f"{counter.capitalize()} "))
    return [
        f"\\renewcommand{{\\the{counter}}}{{{number}}}",
        f"\\caption{{{title}}}",
        f"\\addtocounter{{{counter}}}{{-1}}",
    ]


def to_latex(table: Table, caption: Caption) -> str:
    note = " ".join([*table.notes, caption.data_note])
    layout = fit_to_page(table, note)
    parts = list(product(layout.column_blocks, layout.row_blocks))
    lines = []
    for index, (columns, rows) in enumerate(parts):
        lines += [r"\begin{table}[!htbp]", r"\centering"]
        lines += _caption_lines(caption, continued=index > 0)
        lines += [r"\medskip", layout.size, r"\setlength{\tabcolsep}{0pt}", r"\makebox[\linewidth]{%"]
        lines.append(_tabular(table, layout, columns, rows) + r"}\par\smallskip")
        shown_note = note if index == len(parts) - 1 else "Continues in the next part, which has the notes."
        lines += [f"\\parbox{{\\linewidth}}{{\\scriptsize {escape(shown_note)}}}", r"\end{table}"]
    body = "\n".join(lines)
    return "\n".join([*_requirements(body), body]) + "\n"


def figure_latex(caption: Caption, notes: list[str]) -> str:
    """A float with the PDF of the same name, the caption and the notes."""
    note = " ".join([*notes, caption.data_note])
    lines = [r"\begin{figure}[!htbp]", r"\centering"]
    lines.append(
        f"\\includegraphics[width=\\linewidth,height=0.7\\textheight,keepaspectratio]{{{caption.name}.pdf}}\\par"
    )
    lines += _caption_lines(caption, counter="figure")
    lines += [r"\smallskip", f"\\parbox{{\\linewidth}}{{\\scriptsize {escape(note)}}}", r"\end{figure}"]
    body = "\n".join(lines)
    return "\n".join([*_requirements(body, "graphicx"), body]) + "\n"


def document(tables: list[tuple[str, str]], package: str = "booktabs") -> str:
    """A plain article of (running head, exhibit) pairs, each from a new page."""
    body = "\\pagestyle{myheadings}\n"
    for head, table in tables:
        body += f"\\markright{{{escape(head)}}}\n{table}\\clearpage\n"
    fonts = _font_lines(body)
    lines = [r"\documentclass{article}", f"\\usepackage{{{package}}}", *fonts, r"\begin{document}"]
    if fonts:
        lines.insert(0, "% !TEX program = xelatex")
    return "\n".join(lines) + f"\n{body}\\end{{document}}\n"
