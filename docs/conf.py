"""Sphinx's settings. `make docs` builds the site, which needs no network to build or to read."""

import sys
from pathlib import Path

from macrofin import __version__

sys.path.append(str(Path(__file__).parent))

project = "macrofin"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "site_extras"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
highlight_language = "none"

default_role = "literal"  # docstrings put names in single backticks
autodoc_default_options = {"members": True, "inherited-members": "Exception, UserWarning, tuple"}
autodoc_member_order = "bysource"
autodoc_typehints_format = "short"
python_maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"macrofin {release}"
html_math_renderer = "mathml"
html_show_copyright = False
html_copy_source = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]
