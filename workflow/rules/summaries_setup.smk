# The exhibits that the report and the LaTeX documents show.

WANTS_ROBUSTNESS = plan.chosen.robustness or "robustness" in interpreter.named_targets(workflow)


def shown_stages(study):
    """None stands for the default run. A robustness stage joins it once it is built, and is then kept up to date."""
    stages = study.robustness_stages()
    return [None, *(stage for stage in stages if WANTS_ROBUSTNESS or Path(study.records(stage)[0]).exists())]


SHOWN_RECORDS = {}
SHOWN_FILES = []
for study in plan.studies.values():
    SHOWN_RECORDS[study.name] = []
    for stage in shown_stages(study):
        SHOWN_RECORDS[study.name] += study.records(stage)
        SHOWN_FILES += study.exhibit_files(stage)
HAS_CURVES = any(stage for study in plan.studies.values() for stage in shown_stages(study))


def latex_of(folder):
    return [path for path in SHOWN_FILES if path.endswith(".tex") and Path(path).parent.name == folder]
