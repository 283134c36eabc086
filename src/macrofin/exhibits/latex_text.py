"""Text as LaTeX that pdflatex prints without further packages."""

import re
import unicodedata

_GREEK = {
    "α": r"\alpha",
    "β": r"\beta",
    "γ": r"\gamma",
    "δ": r"\delta",
    "ε": r"\varepsilon",
    "ζ": r"\zeta",
    "η": r"\eta",
    "θ": r"\theta",
    "κ": r"\kappa",
    "λ": r"\lambda",
    "μ": r"\mu",
    "ν": r"\nu",
    "ξ": r"\xi",
    "π": r"\pi",
    "ρ": r"\rho",
    "σ": r"\sigma",
    "τ": r"\tau",
    "φ": r"\phi",
    "χ": r"\chi",
    "ψ": r"\psi",
    "ω": r"\omega",
    "Γ": r"\Gamma",
    "Δ": r"\Delta",
    "Θ": r"\Theta",
    "Λ": r"\Lambda",
    "Σ": r"\Sigma",
    "Φ": r"\Phi",
    "Ω": r"\Omega",
}
_MATH = (
    _GREEK
    | {"−": "-", "×": r"\times", "±": r"\pm", "≤": r"\le", "≥": r"\ge", "∞": r"\infty", "√": r"\surd", "·": r"\cdot"}
    | {"²": "{}^2", "⁺": "{}^+", "⁻": "{}^-", "₀": "{}_0", "₁": "{}_1", "₂": "{}_2", "<": "<", ">": ">", "|": "|"}
    | {"→": r"\to", "≈": r"\approx", "′": "{}'"}
)
_ESCAPES = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''", "`": r"\`{}"}
    | {"[": "{[}", "]": "{]}", "*": "{*}", "–": "--", "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''"}
    | {"ß": r"\ss{}", "ø": r"\o{}", "æ": r"\ae{}", "£": r"\pounds{}", "†": r"\dag{}", "…": r"\dots{}"}
    | {character: f"${command}$" for character, command in _MATH.items()}
)
_ACCENTS = {"\u0301": "'", "\u0300": "`", "\u0302": "^", "\u0308": '"', "\u0303": "~", "\u0327": "c", "\u030c": "v"}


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
    pieces = []
    for part in re.split(r"(√[τh])", text):
        if part in ("√τ", "√h"):
            letter = part.removeprefix("√")
            pieces.append(f"$\\sqrt{{{_MATH.get(letter, letter)}}}$")
        else:
            pieces.extend(map(_escape_character, part))
    return "".join(pieces)
