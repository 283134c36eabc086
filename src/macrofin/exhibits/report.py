"""The run on one offline page."""

import base64
import io
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import yaml
from jinja2 import Environment, PackageLoader, StrictUndefined
from PIL import Image

from macrofin.exhibits.caption import CURVE_PREFIX
from macrofin.exhibits.claim_files import count_verdicts
from macrofin.exhibits.comparison import NOT_RUN, VERDICTS
from macrofin.exhibits.publish import read_record
from macrofin.exhibits.report_claims import claims_of
from macrofin.exhibits.rounding import decimals_for, rounded
from macrofin.exhibits.run_facts import run_times, seeds, system, versions
from macrofin.exhibits.values import KEYS

_IMAGE_PIXELS = 1100


def _embedded(path: Path) -> str:
    """A smaller copy with a palette, so that a hundred figures fit in a file that can be mailed."""
    with Image.open(path) as image:
        small = image.convert("RGB")
    small.thumbnail((_IMAGE_PIXELS, 4 * _IMAGE_PIXELS))
    buffer = io.BytesIO()
    small.quantize(128, Image.Quantize.FASTOCTREE).save(buffer, "png")
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def _exhibit(folder: Path, record: str) -> dict[str, Any]:
    table, caption, notes = read_record(record)
    subfolder = "tables" if table else "figures"
    suffixes = ("tex", "csv") if table else ("pdf", "png", "csv", "tex")
    stem = f"{folder.name}/{subfolder}/{caption.name}"
    return {
        "id": f"{folder.name}-{caption.name}",
        "caption": caption,
        "table": table,
        "image": None if table else _embedded(folder.parent / f"{stem}.png"),
        "notes": [*notes, caption.data_note],
        "files": {suffix: f"{stem}.{suffix}" for suffix in suffixes},
    }


def like_published(value: str, published: str) -> str:
    """Our number with one more decimal than the published one, so that a near miss shows."""
    if not value or math.isnan(float(value)):
        return ""
    if "e" in published.lower():
        return f"{float(value):.4g}"
    _, _, fraction = published.partition(".")
    decimals = len(fraction)
    both_whole = decimals == 0 and float(value).is_integer()
    if not both_whole:
        decimals += 1
    return f"{float(value):.{decimals}f}"


def _counts(rows: pd.DataFrame) -> dict[str, int]:
    return {verdict: int((rows["verdict"] == verdict).sum()) for verdict in VERDICTS}


def _key_number(row: pd.Series) -> dict[str, str]:
    published = float(row["published"])
    decimals = decimals_for([published])
    ours = rounded(float(row["value"] or math.nan), decimals)
    return row.to_dict() | {"published": rounded(published, decimals), "ours": ours}


def _scores(folder: Path, key_numbers: Mapping[str, Any]) -> dict[str, Any]:
    rows = pd.read_csv(folder / "comparison.csv", dtype=str, keep_default_na=False)
    rows["ours"] = list(map(like_published, rows["value"], rows["published"]))
    keyed = rows.drop_duplicates(KEYS).set_index(KEYS, drop=False)
    groups = []
    for name, group in rows.groupby("exhibit", sort=False):
        shown = group[group["ours"] != ""]
        absent = group.loc[group["ours"] == "", "note"].value_counts().to_dict()
        groups.append({"name": name, "counts": _counts(group), "rows": shown.to_dict("records"), "absent": absent})
    by_data = {data: _counts(group) for data, group in rows.groupby("data")}
    if NOT_RUN in by_data:
        by_data[NOT_RUN] = by_data.pop(NOT_RUN)  # comes last
    return {
        "total": len(rows),
        "counts": _counts(rows),
        "by_data": by_data,
        "key": {label: _key_number(keyed.loc[tuple(key)]) for label, key in key_numbers.items()},
        "groups": groups,
        "skipped": pd.read_csv(folder / "skipped.csv", dtype=str, keep_default_na=False).to_dict("records"),
    }


def _section(results: Path, name: str, study: Mapping[str, Any]) -> dict[str, Any]:
    exhibits = {Path(record).stem: _exhibit(results / name, record) for record in study["records"]}
    captions = {key: exhibit["caption"] for key, exhibit in exhibits.items()}
    with_curves = any(key.startswith(CURVE_PREFIX) for key in exhibits)
    claims = claims_of(results / name, study["claims"], with_curves) if study.get("claims") else []
    key_exhibit = None
    for key in study.get("key_exhibits", ()):
        if key in exhibits:
            key_exhibit = exhibits.pop(key)
            break
    return {
        "question": "",
        "slips": (),
        **study,
        "name": name,
        "claims": claims,
        "captions": captions,
        "exhibits": list(exhibits.values()),
        "key_exhibit": key_exhibit,
        "scores": _scores(results / name, study["key_numbers"]) if "key_numbers" in study else None,
        "seeds": list(seeds(study["settings"], name)),
        "settings": yaml.safe_dump(study["settings"], sort_keys=False, default_flow_style=None, allow_unicode=True),
        "times": run_times(results / "logs" / name),
    }


def render_report(
    results: Path, studies: Mapping[str, Mapping[str, Any]], missing: Sequence[Mapping[str, Any]] = ()
) -> str:
    """Each study is its inventory with its exhibits' `records` and, if it has a paper, the fields of its overview.

    `missing` are the inputs that could not be downloaded, each with its study, what, reason and remedy.
    """
    environment = Environment(
        loader=PackageLoader("macrofin.exhibits"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    sections = [_section(results, name, study) for name, study in studies.items()]
    claims = [claim for section in sections for claim in section["claims"]]
    return environment.get_template("report.html").render(
        dataset=results.name,
        verdicts=VERDICTS,
        missing=missing,
        studies=sections,
        claims=claims,
        claim_counts=count_verdicts(claim["verdict"] for claim in claims),
        versions=versions(),
        system=system(),
    )
