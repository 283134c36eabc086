"""A table as LaTeX that needs only booktabs. Wide and long tables are shrunk, then split, to fit a page."""

import re
import textwrap
import unicodedata
from itertools import groupby

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.table import Cell, Row, Table

_GREEK = dict(
    zip(
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΩ",
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "varepsilon",
            "zeta",
            "eta",
            "theta",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "pi",
            "rho",
            "sigma",
            "tau",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Sigma",
            "Phi",
            "Omega",
        ],
        strict=True,
    )
)
_MATH = {letter: f"\\{name}" for letter, name in _GREEK.items()} | {
    **{"−": "-", "×": r"\times", "±": r"\pm", "≤": r"\le", "≥": r"\ge", "∞": r"\infty", "√": r"\surd", "·": r"\cdot"},
    **{"²": "{}^2", "⁺": "{}^+", "⁻": "{}^-", "₀": "{}_0", "₁": "{}_1", "₂": "{}_2", "<": "<", ">": ">", "|": "|"},
    **{"→": r"\to", "≈": r"\approx", "′": "{}'"},
}
_ESCAPES = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''", "`": r"\`{}"}
    | {"[": "{[}", "]": "{]}", "*": "{*}", "–": "--", "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''"}
    | {"ß": r"\ss{}", "ø": r"\o{}", "æ": r"\ae{}", "£": r"\pounds{}", "†": r"\dag{}", "…": r"\dots{}"}
    | {character: f"${command}$" for character, command in _MATH.items()}
)
_ACCENTS = {"\u0301": "'", "\u0300": "`", "\u0302": "^", "\u0308": '"', "\u0303": "~", "\u0327": "c", "\u030c": "v"}

# (command, width of a digit, height of a line) in points, for a 10-point document
_SIZES = ((r"\small", 4.7, 11.0), (r"\footnotesize", 4.3, 9.5), (r"\scriptsize", 4.0, 8.0))
_WIDTH, _HEIGHT = 450.0, 520.0
_LONGEST_LABEL, _LONGEST_TEXT = 44, 36


def _escape_character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isspace():
        return " "
    if character.isascii() and character.isprintable():
        return character
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdflatex has no glyph for it


def escape(text: str) -> str:
    """`text` as LaTeX that prints it."""
    parts = re.split(r"√([τh])", text)
    return "".join(
        f"$\\sqrt{{{_MATH.get(part, part)}}}$" if index % 2 else "".join(map(_escape_character, part))
        for index, part in enumerate(parts)
    )


def _stacked(text: str, width: int, side: str, anchor: str) -> str:
    lines = [escape(line) for line in textwrap.wrap(text, width, break_on_hyphens=False)]
    if len(lines) <= 1:
        return "".join(lines)
    return f"\\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}" + r" \\ ".join(lines) + r"\end{tabular}"


def _cell(cell: Cell, side: str) -> str:
    if isinstance(cell.value, str) and not cell.brackets:
        return _stacked(cell.value, _LONGEST_TEXT, side, "t") + "{*}" * cell.stars
    # What follows the last digit takes no room, so that decimal points line up.
    after = escape(cell.brackets[1:]) + (f"$^{{{'*' * cell.stars}}}$" if cell.stars else "")
    return escape(cell.brackets[:1] + cell.plain) + (f"\\rlap{{{after}}}" if after else "") if cell.plain else ""


def _row_lines(row: Row) -> int:
    texts = [(row.label, _LONGEST_LABEL)] * (not row.continues) + [(cell.plain, _LONGEST_TEXT) for cell in row.cells]
    return max(1, *(len(textwrap.wrap(text, width)) for text, width in texts))


class _Layout:
    """The type size, and which columns and rows go in which float."""

    def __init__(self, table: Table, note: str) -> None:
        self.table, self.rows = table, table.shown_rows
        self.gap = 17 if any(cell.stars for row in self.rows for cell in row.cells) else 9
        self.label_width = min(_LONGEST_LABEL, max(len(text) for text in [table.corner, *(r.label for r in self.rows)]))
        self.widths = [self._characters(column) for column in range(len(table.columns))]
        options = [(size, self._column_blocks(digit), self._row_blocks(line, note)) for size, digit, line in _SIZES]
        self.size, self.column_blocks, self.row_blocks = min(options, key=lambda o: len(o[1]) * len(o[2]))

    def _characters(self, column: int) -> int:
        texts = [row.cells[column].plain + row.cells[column].brackets[:1] for row in self.rows]
        cells = [len(text) - sum(map(text.count, "., [(")) // 2 for text in texts]  # those are half as wide
        heading = self.table.columns[column]
        return max(min(max(cells), _LONGEST_TEXT), min(len(heading), 9), *map(len, heading.split()))

    def _column_blocks(self, digit: float) -> list[list[int]]:
        room = _WIDTH - digit * self.label_width
        needs = [digit * width + self.gap for width in self.widths]
        names = self.table.group_of_column
        units = [list(run) for _, run in groupby(range(len(needs)), lambda column: names[column] or column)]
        units = [
            part for unit in units for part in ([unit] if sum(needs[c] for c in unit) <= room else [[c] for c in unit])
        ]
        blocks: list[list[int]] = [[]]
        for unit in units:
            if blocks[-1] and sum(needs[column] for column in blocks[-1] + unit) > room:
                blocks.append([])
            blocks[-1] += unit
        return blocks

    def _row_blocks(self, line: float, note: str) -> list[list[Row]]:
        room = (_HEIGHT - 8 * (len(note) / 85 + 1) - 45) / line - 4
        previous = ["", *(row.panel for row in self.rows)]
        heights = [
            _row_lines(r) + 1.5 * (r.panel != p) + r.rule_above / 2 for r, p in zip(self.rows, previous, strict=False)
        ]
        share = sum(heights) / -(-sum(heights) // room)
        blocks: list[list[Row]] = [[]]
        used = 0.0
        for row, height in zip(self.rows, heights, strict=True):
            if used >= share and not row.continues:
                blocks.append([])
                used = 0.0
            blocks[-1].append(row)
            used += height
        return blocks

    def side(self, column: int) -> str:
        filled = [row.cells[column] for row in self.rows if row.cells[column].plain]
        return "l" if all(isinstance(cell.value, str) and not cell.brackets for cell in filled) else "r"

    def tabular(self, columns: list[int], rows: list[Row]) -> list[str]:
        table, gap = self.table, f"@{{\\hspace{{{self.gap}pt}}}}"
        lines = [f"\\begin{{tabular}}{{@{{}}l{gap}{''.join(self.side(c) + gap for c in columns)}}}", r"\toprule"]
        if table.groups:
            heads, rules, first = [], [], 2
            for text, run in groupby(columns, lambda column: table.group_of_column[column]):
                spanned = [self.widths[column] + 2 for column in run]
                heads.append(
                    f"\\multicolumn{{{len(spanned)}}}{{c}}{{{_stacked(text, max(sum(spanned) - 2, 12), 'c', 'b')}}}"
                )
                rules += [f"\\cmidrule(r){{{first}-{first + len(spanned) - 1}}}"] if text else []
                first += len(spanned)
            lines += [" & ".join(["", *heads]) + r" \\", "".join(rules)]
        heads = [_stacked(table.columns[c], self.widths[c], self.side(c), "b") for c in columns]
        lines += [" & ".join([escape(table.corner), *heads]) + r" \\", r"\midrule"]
        panel = ""
        for row in rows:
            if row is not rows[0] and (row.rule_above or row.panel != panel):
                lines.append(r"\midrule" if row.rule_above else r"\addlinespace")
            if row.panel and row.panel != panel:
                lines.append(f"\\multicolumn{{{len(columns) + 1}}}{{@{{}}l}}{{\\emph{{{escape(row.panel)}}}}} \\\\")
            panel = row.panel
            label = "" if row.continues else _stacked(row.label, _LONGEST_LABEL, "l", "t")
            lines.append(" & ".join([label, *(_cell(row.cells[c], self.side(c)) for c in columns)]) + r" \\")
        return [*lines, r"\bottomrule", r"\end{tabular}"]


def to_latex(table: Table, caption: Caption) -> str:
    note = " ".join([*table.notes, caption.data_note])
    layout = _Layout(table, note)
    parts = [(columns, rows) for columns in layout.column_blocks for rows in layout.row_blocks]
    lines = [r"% Needs \usepackage{booktabs}."]
    for index, (columns, rows) in enumerate(parts):
        title = escape(caption.marked_title) + (" (continued)" if index else "")
        lines += [r"\begin{table}[!htbp]", r"\centering"]
        if caption.label:
            lines += [f"\\renewcommand{{\\thetable}}{{{escape(caption.label.removeprefix('Table '))}}}"]
            lines += [f"\\caption{{{title}}}", r"\addtocounter{table}{-1}"]
        else:
            lines += [f"{title}\\par"]
        lines += [r"\medskip", layout.size, r"\setlength{\tabcolsep}{0pt}", r"\makebox[\linewidth]{%"]
        lines += layout.tabular(columns, rows)
        lines[-1] += r"}\par\smallskip"
        shown_note = note if index == len(parts) - 1 else "Continues in the next part, which has the notes."
        lines += [f"\\parbox{{\\linewidth}}{{\\scriptsize {escape(shown_note)}}}", r"\end{table}"]
    return "\n".join(lines) + "\n"


def document(tables: list[tuple[str, str]]) -> str:
    """A plain article of (running head, table) pairs, each from a new page."""
    body = "\\pagestyle{myheadings}\n" + "".join(
        f"\\markright{{{escape(head)}}}\n{table}\\clearpage\n" for head, table in tables
    )
    return f"\\documentclass{{article}}\n\\usepackage{{booktabs}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
