"""One study in a run: its settings, where its inputs are, and which exhibits it can build."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from macrofin.errors import ConfigError, suggestion
from macrofin.exhibits.caption import Caption
from macrofin.pipeline.inputs import Located, Locator
from macrofin.provenance import SIMULATED, weakest
from macrofin.settings.block import Settings, as_plain
from macrofin.settings.inputs import StudySettings
from macrofin.settings.mappings import from_mapping
from macrofin.studies.catalog import ROBUSTNESS, Exhibit, Study


def as_rule_inputs(paths: Iterable[Path]) -> list[str]:
    """Snakemake would take {a} or <a> in a name for a variable. Such a file is left to its hash in `params`."""
    return [path.as_posix() for path in paths if not set(str(path)) & set("{}<")]


def _typed(study: Study, settings: Settings | Mapping[str, Any]) -> Any:
    """A study that has no class of its own gets a mapping as it is."""
    if isinstance(settings, Mapping) and study.settings is not StudySettings:
        return from_mapping(study.settings, settings)
    return settings


class StudyPlan:
    """`chosen` holds the settings as the study's own class, and `settings` the same as dicts and lists."""

    def __init__(self, study: Study, settings: Settings | Mapping[str, Any], locator: Locator) -> None:
        self.study = study
        self.name = study.name
        self.dataset = locator.dataset
        self.settings: dict[str, Any] = as_plain(settings)
        self.chosen = _typed(study, settings)
        self.folder = (locator.results / study.name).as_posix()
        self.work = f"{self.folder}/work"
        self.declared = study.inputs(self.chosen)
        overrides = study.overrides(self.chosen) if study.overrides else self.settings.get("inputs", {})
        for name in overrides.keys() - self.declared.keys():
            raise ConfigError(f"Unknown setting '{self.name}.inputs.{name}'. {suggestion(name, self.declared)}")
        left_out = {name for name, entry in overrides.items() if entry is None}
        for name in left_out & set(study.required):
            raise ConfigError(f"'{self.name}.inputs.{name}' is empty, but the study cannot run without it.")
        wanted = {name: entry for name, entry in self.declared.items() if name not in left_out}
        found = {name: locator.locate(self.name, name, entry, overrides.get(name)) for name, entry in wanted.items()}
        self.located: dict[str, Located] = {name: located for name, located in found.items() if located}
        self.all_exhibits = study.exhibits(self.chosen, self.origins(), self.dataset)

    def has(self, *names: str) -> bool:
        return all(name in self.located for name in names)

    def pick(self, *names: str) -> dict[str, Any]:
        """Only these settings, so that a change to another does not rerun the rule. "a.b" is nested."""
        picked = {}
        for name in names:
            value: Any = self.settings
            for part in name.split("."):
                value = value[part]
            picked[part] = value
        return picked

    def files(self, *names: str) -> list[str]:
        """A rule's raw inputs. One with a problem stands as a marker, whose rule stops the run."""
        files: list[str] = []
        for name in filter(self.has, names):
            located = self.located[name]
            files += [f"{self.work}/unavailable/{name}"] if located.problems else as_rule_inputs(located.paths)
        return list(dict.fromkeys(files))

    def sources(self, *names: str) -> dict[str, Any]:
        """The same inputs for `params`. The hashes rerun a job when a file changes, whatever its date."""
        return {
            name: {"paths": list(map(str, found.paths)), "options": dict(found.options), "sha256": list(found.hashes)}
            for name in names
            if (found := self.located.get(name))
        }

    def simulated(self, *names: str) -> dict[str, list[str]]:
        """The files of those inputs that the data set simulates, as a rule's named outputs."""
        found = {name: self.located[name] for name in names if self.has(name)}
        return {
            name: [path.as_posix() for path in entry.paths]
            for name, entry in found.items()
            if entry.origin == SIMULATED
        }

    def exhibits(self, stage: str | None = None) -> list[Exhibit]:
        """Those that this data set can build."""
        feasible = [item for item in self.all_exhibits if self.has(*item.needs)]
        if stage is None:
            return [item for item in feasible if not item.on_request]
        if stage.startswith(ROBUSTNESS):  # simulated inputs test no claim
            feasible = [item for item in feasible if self.origin_of(item.needs) != SIMULATED]
        return [item for item in feasible if item.stage == stage]

    def robustness_stages(self) -> list[str]:
        """Those that this data set can build."""
        stages = dict.fromkeys(item.stage for item in self.all_exhibits if item.stage.startswith(ROBUSTNESS))
        return [stage for stage in stages if self.exhibits(stage)]

    def skip_reason(self, exhibit: Exhibit) -> str:
        lacking = [name for name in exhibit.needs if not self.has(name)]
        wanted = "; ".join(self.declared[name].what for name in lacking)
        settings = ", ".join(f"{self.name}.inputs.{name}" for name in lacking)
        return f"Needs what the {self.dataset} data set lacks: {wanted}. Supply it as {settings}."

    def skipped(self) -> dict[str, dict[str, str]]:
        return {
            item.name: {"label": item.label, "title": item.title, "reason": self.skip_reason(item)}
            for item in self.all_exhibits
            if not self.has(*item.needs) and not item.on_request
        }

    def reasons(self) -> dict[str, str]:
        """By published exhibit, why it has no computed values."""
        skipped = [item for item in self.all_exhibits if not self.has(*item.needs)]
        found = {name: self.skip_reason(item) for item in skipped for name in item.published or [item.label]}
        return found | dict(self.study.never_compared)

    def origins(self) -> dict[str, str]:
        return {name: located.origin for name, located in self.located.items()}

    def origin_of(self, names: Iterable[str]) -> str:
        """The weakest origin of those inputs that the data set has."""
        return weakest(self.located[name].origin for name in names if self.has(name))

    def describe(self, names: Iterable[str]) -> tuple[str, list[str]]:
        """The weakest origin of these inputs, and a phrase for each origin among them."""
        by_origin: dict[str, list[str]] = {}
        for name in filter(self.has, dict.fromkeys(names)):
            located = self.located[name]
            phrase = self.declared[name].what
            if located.origin != SIMULATED:
                phrase += f", {located.credit}"
            by_origin.setdefault(located.origin, []).append(phrase)
        return weakest(by_origin), [f"{origin} ({'; '.join(items)})" for origin, items in by_origin.items()]

    def captions(self, stage: str) -> dict[str, dict[str, str]]:
        captions = {}
        for item in self.exhibits(stage):
            origin, phrases = self.describe(item.needs + item.uses)
            if item.design:
                origin = SIMULATED
                phrases.insert(0, f"{SIMULATED} by design ({item.design})")
            data = "; ".join(phrases) or "none"
            captions[item.name] = asdict(Caption(item.name, item.label, item.title, origin, data))
        return captions

    def exhibit_inputs(self, stage: str) -> dict[str, list[str]]:
        return {item.name: list(filter(self.has, item.needs + item.uses)) for item in self.exhibits(stage)}

    def exhibit_files(self, stage: str | None = None) -> list[str]:
        files = []
        for item in self.exhibits(stage):
            if item.is_table:
                files += [f"{self.folder}/tables/{item.name}.{suffix}" for suffix in ("tex", "csv")]
            else:
                files += [f"{self.folder}/figures/{item.name}.{suffix}" for suffix in ("pdf", "png", "csv", "tex")]
        return files

    def records(self, stage: str | None = None, tables_only: bool = False) -> list[str]:
        """The files from which the workbook and the report read an exhibit."""
        items = [item for item in self.exhibits(stage) if item.is_table or not tables_only]
        return [f"{self.work}/exhibits/{item.name}.json" for item in items]

    def frames(self, folder: str, *names: str) -> dict[str, str]:
        """Named parquet files that one rule hands to the next."""
        return {name: f"{self.work}/{folder}/{name}.parquet" for name in names}

    def value_file(self, stage: str) -> str:
        return f"{self.work}/values/{stage}.parquet"

    def value_files(self) -> list[str]:
        return [self.value_file(stage) for stage in self.study.scored_stages if self.exhibits(stage)]

    def targets(self) -> list[str]:
        summaries = list(self.study.data_files)
        if self.exhibits():
            summaries.append(f"tables/{self.name}.xlsx")
        if self.study.claims:
            summaries.append("claims.csv")
        return [*self.exhibit_files(), *(f"{self.folder}/{name}" for name in summaries), *self.scores()]

    def scores(self) -> list[str]:
        if not self.study.scored_stages:
            return []
        return [f"{self.folder}/comparison.csv", f"{self.folder}/skipped.csv"]

    @property
    def claims_file(self) -> str:
        return f"{self.folder}/claims.csv"

    @property
    def monte_carlo_file(self) -> str:
        return f"{self.folder}/monte_carlo.csv"

    @property
    def curves_file(self) -> str:
        return f"{self.folder}/robustness.csv"

    def _describe_input(self, name: str) -> dict[str, Any]:
        """`unread` says why it has no file to check."""
        located = self.located.get(name, Located((), "", ""))
        unread = {"": f"not in the {self.dataset} data set", SIMULATED: "simulated by the run"}
        return {
            "what": self.declared[name].what,
            "paths": [str(path) for path in located.paths],
            "options": dict(located.options),
            "sha256": list(located.hashes),
            "raw": [[str(path), digest] for path, digest in zip(located.raw_paths, located.hashes, strict=False)],
            "origin": located.origin,
            "credit": located.credit,
            "how": getattr(getattr(self.declared[name], self.dataset), "how", ""),
            "problems": list(located.problems),
            "unread": unread.get(located.origin, ""),
        }

    def inventory(self) -> dict[str, Any]:
        """The settings and every input, for the input check and the report."""
        return {
            "title": self.study.title,
            "citation": self.study.citation,
            "overview": asdict(self.study.overview) if self.study.overview else {},
            "claims": [asdict(claim) for claim in self.study.claims],
            "settings": self.settings,
            "inputs": {name: self._describe_input(name) for name in self.declared},
        }

    def readable_files(self) -> list[str]:
        """The real inputs that are there or can be downloaded."""
        return self.files(*(name for name, one in self.located.items() if not one.problems and one.origin != SIMULATED))
