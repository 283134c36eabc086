"""Text as LaTeX that pdflatex prints without further packages. What its fonts lack is left as it was typed."""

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
    "ι": r"\iota",
    "ο": "o",
    "υ": r"\upsilon",
    "ς": r"\varsigma",
    "ϑ": r"\vartheta",
    "ϕ": r"\phi",
    "ϵ": r"\epsilon",
    "Ξ": r"\Xi",
    "Π": r"\Pi",
    "Υ": r"\Upsilon",
    "Ψ": r"\Psi",
}
# TeX has no commands for the Greek capitals that look like Latin ones.
_GREEK_CAPITALS = {greek: f"\\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)}
_MATH = (
    _GREEK
    | _GREEK_CAPITALS
    | {raised: f"{{}}^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {lowered: f"{{}}_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {"µ": r"\mu", "∆": r"\Delta", "≠": r"\ne", "÷": r"\div", "←": r"\gets", "↑": r"\uparrow", "↓": r"\downarrow"}
    | {"−": "-", "×": r"\times", "±": r"\pm", "≤": r"\le", "≥": r"\ge", "∞": r"\infty", "√": r"\surd", "·": r"\cdot"}
    | {"⁺": "{}^+", "⁻": "{}^-", "<": "<", ">": ">", "|": "|"}
    | {"→": r"\to", "≈": r"\approx", "′": "{}'"}
)
_COMMANDS = (
    {"ł": "l", "Ł": "L", "Ø": "O", "Æ": "AE", "œ": "oe", "Œ": "OE", "ı": "i", "§": "S", "¶": "P", "‡": "ddag"}
    | {"€": "texteuro", "¥": "textyen", "¢": "textcent", "₩": "textwon", "°": "textdegree", "‰": "textperthousand"}
    | {"©": "textcopyright", "®": "textregistered", "™": "texttrademark", "•": "textbullet", "№": "textnumero"}
    | {"¼": "textonequarter", "½": "textonehalf", "¾": "textthreequarters", "º": "textordmasculine"}
    | {"ª": "textordfeminine", "¿": "textquestiondown", "¡": "textexclamdown"}
)
# These are in LaTeX's second encoding, T1, which needs no package either.
_T1_COMMANDS = {"ð": "dh", "Ð": "DH", "þ": "th", "Þ": "TH", "đ": "dj", "Đ": "DJ", "ŋ": "ng", "Ŋ": "NG"} | {
    "«": "guillemotleft",
    "»": "guillemotright",
    "„": "quotedblbase",
    "‚": "quotesinglbase",
}
_ESCAPES = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''", "`": r"\`{}"}
    | {"[": "{[}", "]": "{]}", "*": "{*}", "–": "--", "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''"}
    | {"ß": r"\ss{}", "ø": r"\o{}", "æ": r"\ae{}", "£": r"\pounds{}", "†": r"\dag{}", "…": r"\dots{}"}
    | {character: f"${command}$" for character, command in _MATH.items()}
    | {character: f"\\{command}{{}}" for character, command in _COMMANDS.items()}
    | {character: f"\\UseTextSymbol{{T1}}{{\\{command}}}" for character, command in _T1_COMMANDS.items()}
    | {"\u2010": "-", "\u2011": "-", "\u02bb": "`", "\u02bc": "'"}
)
_ABOVE = {"\u0301": "'", "\u0300": "`", "\u0302": "^", "\u0308": '"', "\u0303": "~", "\u030c": "v"} | {
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u030a": "r",
    "\u030b": "H",
}
_BELOW = {"\u0327": "c", "\u0323": "d", "\u0331": "b", "\u0326": "textcommabelow"}
# Only T1 has these.
_OGONEK = "\u0328"
_SIDE_CARONS = "ďťľĽ"
_INVISIBLE = ("Cc", "Cf")  # Unicode's categories of control and format characters
_CJK = re.compile("[\u1100-\u11ff\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]")


def has_cjk(text: str) -> bool:
    return bool(_CJK.search(text))


def _accented(character: str) -> str | None:
    """A Latin letter with at most one mark above and one below. pdflatex cannot stack more."""
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha()):
        return None
    if marks == [_OGONEK] or character in _SIDE_CARONS:
        accent = "k" if marks == [_OGONEK] else "v"
        return f"{{\\fontencoding{{T1}}\\selectfont\\{accent}{{{letter}}}}}"
    above = [_ABOVE[mark] for mark in marks if mark in _ABOVE]
    below = [_BELOW[mark] for mark in marks if mark in _BELOW]
    if len(above) > 1 or len(above) + len(below) < len(marks):
        return None
    if above and letter in "ij":
        letter = f"\\{letter}"  # without its dot
    for accent in above + below:
        letter = f"\\{accent}{{{letter}}}"
    return letter


def _escape_character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isspace():
        return " "
    if unicodedata.category(character) in _INVISIBLE:
        return ""
    if character.isascii():
        return character
    return _accented(character) or character


def _escape_word(word: str) -> str:
    """A word with a letter that pdflatex lacks stays whole, so that it is set in one font."""
    escaped = "".join(map(_escape_character, word))
    return word if word.isalpha() and not escaped.isascii() else escaped


def escape(text: str) -> str:
    """`text` as LaTeX that prints it."""
    pieces = []
    for part in re.split(r"(√[τh]|[^\W\d_]+)", unicodedata.normalize("NFC", text)):
        if part in ("√τ", "√h"):
            letter = part.removeprefix("√")
            pieces.append(f"$\\sqrt{{{_MATH.get(letter, letter)}}}$")
        else:
            pieces.append(_escape_word(part))
    return "".join(pieces)
