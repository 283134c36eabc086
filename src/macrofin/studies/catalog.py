"""How a study declares its inputs and exhibits. The Snakefile reads these, so they import no numerical library."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from macrofin.exhibits.caption import CURVE_PREFIX
from macrofin.provenance import PAPER, SIMULATED, SUBSTITUTE
from macrofin.settings.block import Settings
from macrofin.settings.inputs import InputFile, StudySettings


@dataclass(frozen=True)
class Bundled:
    """A file in data/bundled/."""

    file: str
    credit: str
    origin: str = SUBSTITUTE
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Public:
    """One or more rows of data/sources.csv. With `if_present` it is never downloaded, and may be absent."""

    files: str | tuple[str, ...]
    credit: str
    origin: str = PAPER
    options: Mapping[str, Any] = field(default_factory=dict)
    if_present: bool = False


@dataclass(frozen=True)
class PublicSet:
    """The files that data/manifests/<study>/<folder>.csv lists."""

    folder: str
    credit: str
    origin: str = SUBSTITUTE
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Manifest:
    """The list of a `PublicSet` itself, for a recipe that needs its other columns."""

    folder: str


@dataclass(frozen=True)
class Assembled:
    """A file that a rule puts together from raw ones.

    Attributes
    ----------
    file : its name. A finished copy in data/raw/<study>/ is used as it is, and so is the mirror's where that lacks the raw files
    recipe : "module:function"; it takes the paths of the raw files and returns the table
    parts : the raw files: rows of data/sources.csv, sets and manifests
    beside : further rows of data/sources.csv that belong to the input as they are
    recut : the mirror's finished copy holds more than is wanted, so it goes through the recipe in place of the set
    """

    file: str
    recipe: str
    parts: tuple[str | PublicSet | Manifest, ...]
    credit: str
    origin: str = SUBSTITUTE
    options: Mapping[str, Any] = field(default_factory=dict)
    beside: tuple[str, ...] = ()
    recut: bool = False
    if_present: bool = False


@dataclass(frozen=True)
class Licensed:
    """Files that the user puts in data/raw/<study>/."""

    files: str | tuple[str, ...]
    credit: str
    how: str  # to get it
    origin: str = PAPER
    options: Mapping[str, Any] = field(default_factory=dict)
    if_present: bool = False


@dataclass(frozen=True)
class Simulated:
    """Files that the study's own rule writes, in the vendor's layout."""

    files: str | tuple[str, ...]
    credit: str = "from known parameters"
    origin: str = SIMULATED
    options: Mapping[str, Any] = field(default_factory=dict)


def file_names(supply: Public | Licensed | Simulated) -> tuple[str, ...]:
    return (supply.files,) if isinstance(supply.files, str) else supply.files


Supply = Bundled | Public | PublicSet | Assembled | Licensed | Simulated | None


@dataclass(frozen=True)
class Input:
    """What supplies one input under each data set; None leaves it out.

    Attributes
    ----------
    months : the first and last month that the sample needs of a manifest, as yyyy-mm
    reads_folders : its reader takes a folder as it is, and not as a list of files
    """

    what: str
    bundled: Supply
    public: Supply
    licensed: Supply
    months: tuple[str, str] | None = None
    reads_folders: bool = False


def names_own_file(override: Any) -> bool:
    """Whether an entry under `inputs` replaces the data set's file, and does not only say how to read it."""
    if isinstance(override, InputFile):
        return override.names_a_file
    return bool(override)


@dataclass(frozen=True)
class Exhibit:
    """
    Attributes
    ----------
    name : of its files; starts with "table" or "figure"
    label : the paper's, or empty for an addition
    stage : the rule that writes it
    needs : without any of these inputs it is skipped
    uses : inputs that add rows or columns when they are there
    published : its names in data/published/, if not the label
    design : for an exhibit that is a simulation by design, what is simulated
    on_request : built only under a target of its own
    """

    name: str
    label: str
    title: str
    stage: str
    needs: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    published: tuple[str, ...] = ()
    design: str = ""
    on_request: bool = False

    @property
    def is_table(self) -> bool:
        return self.name.startswith("table")


def numbered(label: str, title: str, stage: str, *needs: str, **more: Any) -> Exhibit:
    """An exhibit named after its label: "Figure A.4" is figure_a4."""
    return Exhibit(label.lower().replace(".", "").replace(" ", "_"), label, title, stage, needs, **more)


# The target `robustness` builds the exhibits of every stage whose name starts so.
ROBUSTNESS = "robustness"


def curve(claim: str, *needs: str, uses: tuple[str, ...] = ()) -> Exhibit:
    """The specification curve of a claim."""
    title = f"Claim {claim} under every combination of choices"
    return Exhibit(CURVE_PREFIX + claim.lower(), "", title, ROBUSTNESS, needs, uses, on_request=True)


@dataclass(frozen=True)
class Claim:
    """One of a paper's conclusions.

    Attributes
    ----------
    id : such as N2
    text : the claim in plain words
    rule : its tests, in words
    exhibits : the names of those that show it
    causes : by data set, a line on what is known of the cause if it does not hold there
    reconstructed : the paper's text was not available, so the claim follows from its title and method
    """

    id: str
    text: str
    rule: str
    exhibits: tuple[str, ...]
    causes: Mapping[str, str] = field(default_factory=dict)
    reconstructed: bool = False


@dataclass(frozen=True)
class Overview:
    """What the report says about a study, besides its numbers.

    Attributes
    ----------
    key_numbers : words for some rows of the comparison, each given as (exhibit, row, column, statistic)
    key_exhibits : the first that the run has is shown open
    slips : errors in the original, and what is done about each
    numbers_from : the papers that printed the published numbers, if not the study's own
    """

    question: str
    key_numbers: Mapping[str, tuple[str, str, str, str]]
    key_exhibits: tuple[str, ...]
    slips: tuple[str, ...]
    numbers_from: str = ""


@dataclass(frozen=True)
class Study:
    """What the registry looks for in a study's `study.py`.

    Attributes
    ----------
    name : that of its folder, its rule file, its block of settings and its target
    inputs : takes the settings, which can add series
    exhibits : takes the settings, the origin of each input that the data set has, and the data set's name
    scored_stages : those that also write numbers for the comparison
    data_files : results that are not exhibits
    required : inputs that the settings cannot leave out
    never_compared : for a published exhibit, why not
    settings : the class of its settings
    reader : "module:function" that takes an input's name, its sources and the settings, for `check_inputs`
    overview : the report's words on it, if it has published numbers
    position : studies are listed by this, then by name
    overrides : takes the settings and gives the user's files, if those do not stand under `inputs`
    claims : the paper's conclusions. A rule of the study then writes its claims.csv
    random_files : patterns of the results that rest on random draws. A rule then writes its monte_carlo.csv
    """

    name: str
    title: str
    citation: str
    inputs: Callable[[Any], dict[str, Input]]
    exhibits: Callable[[Any, Mapping[str, str], str], list[Exhibit]]
    scored_stages: tuple[str, ...]
    data_files: tuple[str, ...] = ()
    required: tuple[str, ...] = ()
    never_compared: Mapping[str, str] = field(default_factory=dict)
    settings: type[Settings] = StudySettings
    reader: str = "macrofin.studies.any_table:read_input"
    overview: Overview | None = None
    position: int = 100
    overrides: Callable[[Any], Mapping[str, Any]] | None = None
    claims: tuple[Claim, ...] = ()
    random_files: tuple[str, ...] = ()
