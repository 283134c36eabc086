# The currencies and files that the rules of term_premia.smk take.

from macrofin.studies.term_premia.study import chosen_currencies
from macrofin.studies.term_premia.data.inputs import input_groups

premia = plan.studies["term_premia"]
CURRENCIES = chosen_currencies(premia.chosen, premia.dataset)
GROUPS = input_groups(premia.origins())
IMPORTS = GROUPS | {"policy_rates": ["policy_rates"], "figures": ["figure_series"]}
FAMILIES = ["emerging", "regions", "us"]
if premia.chosen.projections.unpublished:
    FAMILIES.append("unpublished")
DAILY_MACRO = ["macro"] if premia.has("macro") else []


def premia_frames(*names):
    """Those of the named intermediate files that this data set leads to."""
    needs = GROUPS | {"policy_rates": GROUPS["world"], "regressions": GROUPS["macro"], "figures": ["figure_series"]}
    return premia.frames("data", *(name for name in names if name == "surveys" or premia.has(*needs.get(name, ()))))


def premia_search_ends(wildcards):
    """The first start alone, since the package makes one run for each country."""
    if wildcards.method != "search":
        return []
    return expand(rules.term_premia_search_ends.output, error=wildcards.error, currency=emerging(CURRENCIES), start=0)


def premia_own_fits(wildcards):
    """The run's own decomposition serves the specifications that ask for the same fit."""
    error = "estimated" if premia.chosen.survey_error is None else "fixed"
    is_same = wildcards.method == "likelihood" and wildcards.error == error
    return rules.term_premia_decompositions.output.daily if is_same else []
