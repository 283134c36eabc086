"""The report's words on each study."""

from macrofin.studies.firm_panel import overview as firm_panel
from macrofin.studies.news import overview as news
from macrofin.studies.persistent_shocks import overview as persistent_shocks
from macrofin.studies.sv_midas import overview as sv_midas
from macrofin.studies.term_premia import overview as term_premia

OVERVIEWS = {
    "news": news.OVERVIEW,
    "persistent_shocks": persistent_shocks.OVERVIEW,
    "sv_midas": sv_midas.OVERVIEW,
    "firm_panel": firm_panel.OVERVIEW,
    "term_premia": term_premia.OVERVIEW,
}
