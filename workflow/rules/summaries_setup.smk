# The exhibits that the report and the LaTeX documents show.
# Rules take these as functions, since Snakemake knows its targets only after it has read the rules.


def shown_stages(study):
    """None stands for the default run. A robustness stage joins it once it is built, and is then kept up to date."""
    is_wanted = plan.chosen.robustness or "robustness" in interpreter.named_targets(workflow)
    stages = study.robustness_stages()
    return [None, *(stage for stage in stages if is_wanted or Path(study.records(stage)[0]).exists())]


def shown_records(wildcards):
    records = {}
    for name, study in plan.studies.items():
        records[name] = [path for stage in shown_stages(study) for path in study.records(stage)]
    return records


def shown_files(wildcards):
    files = []
    for study in plan.studies.values():
        for stage in shown_stages(study):
            files += study.exhibit_files(stage)
    return files


def shown_latex(wildcards, folder):
    return [path for path in shown_files(wildcards) if path.endswith(".tex") and Path(path).parent.name == folder]


def recorded_settings(wildcards):
    """Those that repeat the run on another machine."""
    has_curves = any(stage for study in plan.studies.values() for stage in shown_stages(study))
    return plan.config | {"mirror": None, "downloads": {}, "robustness": has_curves}
