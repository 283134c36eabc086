"""The report's words on each study."""

from macrofin.studies.firm_panel.exhibits import overview as firm_panel
from macrofin.studies.news.exhibits import overview as news
from macrofin.studies.persistent_shocks.exhibits import overview as persistent_shocks
from macrofin.studies.sv_midas.exhibits import overview as sv_midas
from macrofin.studies.term_premia.exhibits import overview as term_premia

OVERVIEWS = {
    "news": news.OVERVIEW,
    "persistent_shocks": persistent_shocks.OVERVIEW,
    "sv_midas": sv_midas.OVERVIEW,
    "firm_panel": firm_panel.OVERVIEW,
    "term_premia": term_premia.OVERVIEW,
}
