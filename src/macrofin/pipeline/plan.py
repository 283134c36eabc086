"""What one run will build: the Snakefile's view of the settings, the inputs and the exhibits."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from macrofin.errors import ConfigError, suggestion
from macrofin.exhibits.caption import Caption
from macrofin.pipeline.cache import Cache
from macrofin.pipeline.config import checked_config, load_schema
from macrofin.pipeline.inputs import Located, Locator
from macrofin.pipeline.remote import Remote
from macrofin.provenance import SIMULATED, weakest
from macrofin.source_graph import PACKAGE, source_digest
from macrofin.studies.catalog import Exhibit, Study
from macrofin.studies.firm_panel.study import FIRM_PANEL
from macrofin.studies.news.study import NEWS
from macrofin.studies.own.study import OWN_DATA, with_inputs
from macrofin.studies.persistent_shocks.study import PERSISTENT_SHOCKS
from macrofin.studies.sv_midas.study import SV_MIDAS
from macrofin.studies.term_premia.study import TERM_PREMIA

STUDIES = (NEWS, PERSISTENT_SHOCKS, SV_MIDAS, FIRM_PANEL, TERM_PREMIA)


class StudyPlan:
    def __init__(self, study: Study, settings: Mapping[str, Any], locator: Locator) -> None:
        self.study, self.name, self.settings, self.dataset = study, study.name, settings, locator.dataset
        self.folder = (locator.results / study.name).as_posix()
        self.work = f"{self.folder}/work"
        self.declared = study.inputs(settings)
        overrides = settings.get("inputs", {})
        for name in overrides.keys() - self.declared.keys():
            raise ConfigError(f"Unknown setting '{self.name}.inputs.{name}'. {suggestion(name, self.declared)}")
        left_out = {name for name, entry in overrides.items() if entry is None}
        for name in left_out & set(study.required):
            raise ConfigError(f"'{self.name}.inputs.{name}' is empty, but the study cannot run without it.")
        wanted = {name: entry for name, entry in self.declared.items() if name not in left_out}
        found = {name: locator.locate(self.name, name, entry, overrides.get(name)) for name, entry in wanted.items()}
        self.located: dict[str, Located] = {name: located for name, located in found.items() if located}
        self.all_exhibits = study.exhibits(settings, self.origins(), self.dataset)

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
            files += [f"{self.work}/unavailable/{name}"] if located.problems else map(str, located.paths)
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
        return {name: list(map(str, entry.paths)) for name, entry in found.items() if entry.origin == SIMULATED}

    def exhibits(self, stage: str | None = None) -> list[Exhibit]:
        """Those that this data set can build."""
        feasible = [item for item in self.all_exhibits if self.has(*item.needs)]
        if stage is None:
            return [item for item in feasible if not item.on_request]
        return [item for item in feasible if item.stage == stage]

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

    def describe(self, names: Iterable[str]) -> tuple[str, list[str]]:
        """The weakest origin of these inputs, and a phrase for each origin among them."""
        by_origin: dict[str, list[str]] = {}
        for name in filter(self.has, dict.fromkeys(names)):
            located, what = self.located[name], self.declared[name].what
            by_origin.setdefault(located.origin, []).append(
                what if located.origin == SIMULATED else f"{what}, {located.credit}"
            )
        return weakest(by_origin), [f"{origin} ({'; '.join(items)})" for origin, items in by_origin.items()]

    def captions(self, stage: str) -> dict[str, dict[str, str]]:
        captions = {}
        for item in self.exhibits(stage):
            origin, phrases = self.describe(item.needs + item.uses)
            if item.design:
                origin, phrases = SIMULATED, [f"{SIMULATED} by design ({item.design})", *phrases]
            data = "; ".join(phrases) or "none"
            captions[item.name] = asdict(Caption(item.name, item.label, item.title, origin, data))
        return captions

    def exhibit_inputs(self, stage: str) -> dict[str, list[str]]:
        return {item.name: list(filter(self.has, item.needs + item.uses)) for item in self.exhibits(stage)}

    def exhibit_files(self, stage: str | None = None) -> list[str]:
        return [
            f"{self.folder}/{'tables' if item.is_table else 'figures'}/{item.name}.{suffix}"
            for item in self.exhibits(stage)
            for suffix in (("tex", "csv") if item.is_table else ("pdf", "png", "csv"))
        ]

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
        summaries = [*self.study.data_files, *([f"tables/{self.name}.xlsx"] if self.exhibits() else [])]
        return [*self.exhibit_files(), *(f"{self.folder}/{name}" for name in summaries), *self.scores()]

    def scores(self) -> list[str]:
        return [f"{self.folder}/{name}.csv" for name in ("comparison", "skipped") if self.study.scored_stages]

    def inventory(self) -> dict[str, Any]:
        """The settings and every input, for the input check and the report. `unread` says why it has no file to check."""
        absent = Located((), "", "")
        unread = {"": f"not in the {self.dataset} data set", SIMULATED: "simulated by the run"}
        found = {name: self.located.get(name, absent) for name in self.declared}
        inputs = {
            name: {"paths": list(map(str, entry.paths)), "options": dict(entry.options), "sha256": list(entry.hashes)}
            | {"origin": entry.origin, "credit": entry.credit, "problems": list(entry.problems)}
            | {"what": self.declared[name].what, "unread": unread.get(entry.origin, "")}
            | {"raw": [[str(path), digest] for path, digest in zip(entry.raw_paths, entry.hashes, strict=False)]}
            for name, entry in found.items()
        }
        return {"title": self.study.title, "citation": self.study.citation, "settings": self.settings, "inputs": inputs}

    def readable_files(self) -> list[str]:
        """The real inputs that are there or can be downloaded."""
        return self.files(*(name for name, one in self.located.items() if not one.problems and one.origin != SIMULATED))


class Plan:
    def __init__(self, config: Mapping[str, Any], root: Path) -> None:
        self.root = root
        self.config = checked_config(config, load_schema(root / "workflow" / "schemas" / "config.yaml"))
        self.results = Path("results") / self.config["dataset"]
        self.locator = Locator(root, self.config["dataset"], self.config["mirror"], self.results)
        self.studies = {study.name: StudyPlan(study, self.config[study.name], self.locator) for study in STUDIES}
        self.studies[OWN_DATA.name] = StudyPlan(OWN_DATA, with_inputs(self.config[OWN_DATA.name]), self.locator)
        self.locator.hash.save()

    def cache(self) -> Cache:
        return Cache(self.config["downloads"]["cache"], self.config["downloads"]["hosts"])

    def remotes(self, paths: Iterable[str]) -> list[Remote]:
        """Those of the files that are downloads."""
        known = dict(self.locator.single_downloads)
        for remotes in self.locator.set_downloads.values():
            known |= {remote.path: remote for remote in remotes}
        return [known[path] for path in map(Path, paths) if path in known]

    def inventories(self) -> dict[str, dict[str, Any]]:
        return {name: study.inventory() for name, study in self.studies.items()}

    def code(self, script: str) -> str:
        """A digest of a script and of every module that it imports, for a rule's `params`."""
        return source_digest(self.root / "scripts" / f"{script}.py")

    def recipe_code(self, recipe: str) -> str:
        """The same for the module of an assembled file's recipe."""
        module = recipe.partition(":")[0]
        return source_digest(PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py"))

    def missing_inputs(self, failures: Mapping[Remote, str]) -> list[dict[str, str]]:
        """For each input that lacks a download: what it is, why it failed, and what to do."""
        missing = []
        for study in self.studies.values():
            for name, located in study.located.items():
                failed = [remote for remote in located.downloads if remote in failures]
                if not failed:
                    continue
                count = f"{len(failed)} of its {len(located.raw_paths)} files are missing. " if len(failed) > 1 else ""
                remedy = f"Run again later, which goes on from here. Or fetch {failed[0].url} yourself. {failed[0].how_to_supply}"
                if name not in study.study.required and "." not in name:
                    remedy += f" To run without what needs it, set {study.name}.inputs.{name} to null."
                what = study.declared[name].what
                missing.append(
                    {"study": study.name, "what": what, "reason": count + failures[failed[0]], "remedy": remedy}
                )
        return missing

    def problems(self, inputs: Iterable[tuple[str, str]]) -> str:
        """One message for all the (study, input) pairs that cannot be used."""
        problems = sorted({text for study, name in inputs for text in self.studies[study].located[name].problems})
        return "\n  ".join([f"The {self.config['dataset']} data set cannot run yet:", *problems]) if problems else ""

    def warnings(self) -> list[str]:
        found = [located for study in self.studies.values() for located in study.located.values()]
        return sorted({text for located in found for text in located.warnings})
