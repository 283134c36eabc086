"""What one run will build: the Snakefile's view of the settings, the inputs and the exhibits."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from macrofin.pipeline.cache import Cache
from macrofin.pipeline.config import read_settings
from macrofin.pipeline.inputs import Locator
from macrofin.pipeline.remote import Remote
from macrofin.pipeline.study_plan import StudyPlan
from macrofin.project_layout import check_layout
from macrofin.settings.block import as_plain
from macrofin.source_graph import PACKAGE, source_digest
from macrofin.studies.registry import all_studies

STUDIES = tuple(study for study in all_studies().values() if study.citation)  # those with a paper


class Plan:
    def __init__(self, config: Mapping[str, Any], root: Path) -> None:
        check_layout(root)
        self.root = root
        self.chosen = read_settings(config)
        self.config: dict[str, Any] = as_plain(self.chosen)
        self.results = Path("results") / self.chosen.dataset
        self.locator = Locator(root, self.chosen.dataset, self.chosen.mirror, self.results)
        self.studies = {
            name: StudyPlan(study, getattr(self.chosen, name), self.locator) for name, study in all_studies().items()
        }
        self.locator.hash.save()

    def cache(self) -> Cache:
        return Cache(self.chosen.downloads.cache, self.chosen.downloads.hosts)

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

    def script(self, name: str) -> dict[str, str]:
        """The `params` by which the rule `job` runs scripts/<name>.py, and reruns it after an edit."""
        return {"script": name, "code": self.code(name)}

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
                first, *others = failed
                reason = failures[first]
                if others:
                    reason = f"{len(failed)} of its {len(located.downloads)} downloads are missing. {reason}"
                remedy = (
                    f"Run again later, which goes on from here. Or fetch {first.url} yourself. {first.how_to_supply}"
                )
                if name not in study.study.required and "." not in name:
                    remedy += f" To run without what needs it, set {study.name}.inputs.{name} to null."
                what = study.declared[name].what
                missing.append({"study": study.name, "what": what, "reason": reason, "remedy": remedy})
        return missing

    def problems(self, inputs: Iterable[tuple[str, str]]) -> str:
        """One message for all the (study, input) pairs that cannot be used."""
        problems = sorted({text for study, name in inputs for text in self.studies[study].located[name].problems})
        return "\n  ".join([f"The {self.chosen.dataset} data set cannot run yet:", *problems]) if problems else ""

    def warnings(self) -> list[str]:
        found = [located for study in self.studies.values() for located in study.located.values()]
        return sorted({text for located in found for text in located.warnings})
