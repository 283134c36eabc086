"""The report's words on each study."""

from macrofin.studies.registry import all_studies

OVERVIEWS = {name: study.overview for name, study in all_studies().items() if study.overview}
