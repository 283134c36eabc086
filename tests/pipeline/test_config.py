import pytest
import yaml

from macrofin.errors import ConfigError
from macrofin.pipeline.config import checked_config
from support import ROOT, SCHEMA, settings


def test_the_shipped_config_holds_the_defaults():
    shipped = yaml.safe_load((ROOT / "config.yaml").read_text())
    assert checked_config(shipped, SCHEMA) == checked_config({}, SCHEMA)


def test_every_mistake_is_named_at_once():
    volatility = {"m_mim": 3, "jobs": "many", "start": "1.1.1998", "m_min": 90}
    with pytest.raises(ConfigError) as caught:
        checked_config({"datset": "public", "dataset": "pubic", "news": {"volatility": volatility}}, SCHEMA)
    for text in (
        "unknown setting 'datset'. Did you mean 'dataset'?",
        "'dataset' cannot be 'pubic'. Did you mean 'public'?",
        "unknown setting 'news.volatility.m_mim'. Did you mean 'm_min'?",
        "'news.volatility.jobs' must be a whole number",
        "'news.volatility.start' must be a date",
        "m_min (90) must not come after m_max (80)",
    ):
        assert text in str(caught.value)


def test_text_from_the_command_line_takes_the_settings_type():
    volatility = settings("news", volatility={"jobs": "8", "shortcuts": "false", "end": "null"})["volatility"]
    assert (volatility["jobs"], volatility["shortcuts"], volatility["end"], volatility["m_max"]) == (8, False, None, 80)
