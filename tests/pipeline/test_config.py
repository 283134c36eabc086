import pytest
import yaml
from jsonschema import Draft202012Validator

from macrofin.errors import ConfigError
from macrofin.pipeline.config import checked_config, read_settings
from macrofin.settings.mappings import accepts_mappings, from_mapping
from macrofin.studies.news.settings import NewsSettings, Volatility
from support import ROOT, SCHEMA, settings
from tools.generate import generated_files


def test_the_generated_files_are_current():
    stale = [name for name, text in generated_files().items() if (ROOT / name).read_text(encoding="utf-8") != text]
    assert not stale, "run: make generated"


def test_the_shipped_config_holds_the_defaults():
    shipped = yaml.safe_load((ROOT / "config.yaml").read_text(encoding="utf-8"))
    assert checked_config(shipped, SCHEMA) == checked_config({}, SCHEMA)


def test_an_editor_accepts_the_defaults_and_marks_mistakes():
    editor = Draft202012Validator(SCHEMA)
    assert editor.is_valid(checked_config({}))
    for news in ({"windoww": 5}, {"window": 0}, {"sample": {"start": "1.1.2001"}}, {"inputs": {"vix": {"pth": "a"}}}):
        assert not editor.is_valid({"news": news})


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


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("news: {window: true}", "'news.window' must be a whole number, not 'true'."),
        ("news: {window: 2.5}", "'news.window' must be a whole number, not 2.5."),
        ("news: {window: 0}", "'news.window' must be at least 1, not 0."),
        ("news: 3", "'news' must be a block of settings, not 3."),
        (
            "news: {sample: {end: '2021-02-30'}}",
            "'news.sample.end' must be a date written yyyy-mm-dd, not '2021-02-30'.",
        ),
        ("news: {other_windows: [1, 1]}", "'news.other_windows' must be a list without repeats, not [1, 1]."),
        ("news: {recessions: [[2001-03]]}", "'news.recessions.0' has 1 entries, but takes at least 2."),
        ("news: {releases: {X: {time: '08:30'}}}", "'news.releases.X.group' is required."),
        ("news: {releases: {X: {time: 1:30, group: a}}}", "'news.releases.X.time' must be a time from 03:00"),
        ("news: {releases: {a b: null}}", "'news.releases.a b' must be named with up to 24 letters"),
        ("news: {inputs: {vix: {pth: a}}}", "unknown setting 'news.inputs.vix.pth'. Did you mean 'path'?"),
        ("news: {inputs: {vix: {path: [a, 3]}}}", "'news.inputs.vix.path.1' must be text, not 3."),
        ("news: {inputs: {vix: {fred: a b}}}", "'news.inputs.vix.fred' must be a FRED code such as DGS10, not 'a b'."),
        ("news: {inputs: {vix: 3}}", "'news.inputs.vix' must be text or a list or a block of settings, not 3."),
        ("term_premia: {currencies: [BRL, MXM]}", "'term_premia.currencies.1' cannot be 'MXM'. Did you mean 'MXN'?"),
        ("firm_panel: {bootstrap: {draws: 2, jobs: 3}}", "'firm_panel.bootstrap': jobs (3) must not come after draws"),
        ("own: {mf2garch: {a: {prices: {sheet: b}}}}", "'own.mf2garch.a.prices' needs a path"),
        ("own: {mf2garch: {m: {prices: a, m: 1}}}", "'own.mf2garch.m.m' must be at least 2, not 1."),
    ],
)
def test_a_mistake_gets_one_sentence(text, message):
    with pytest.raises(ConfigError) as caught:
        read_settings(yaml.safe_load(text))
    _, sentence = str(caught.value).splitlines()
    assert sentence.strip().startswith(message)


def test_text_from_the_command_line_takes_the_settings_type():
    volatility = settings("news", volatility={"jobs": "8", "shortcuts": "false", "end": "null"})["volatility"]
    assert (volatility["jobs"], volatility["shortcuts"], volatility["end"], volatility["m_max"]) == (8, False, None, 80)


def test_yamls_own_readings_are_undone():
    given = yaml.safe_load("""
        news: {sample: {start: 2005-01-01}, toolbox: , releases: {X: {time: 10:00, group: a}}}
        firm_panel: {sectors: {1: [Energy]}}
    """)
    config = checked_config(given)
    assert config["news"]["sample"]["start"] == "2005-01-01"
    assert config["news"]["toolbox"]["m_min"] == 20
    assert config["news"]["releases"] == {"X": {"time": "10:00", "group": "a", "sign": 1, "square": "all"}}
    assert config["firm_panel"]["sectors"] == {"1": ["Energy"]}


def test_a_job_cannot_read_a_setting_that_its_rule_did_not_pick():
    picked = from_mapping(NewsSettings, {"volatility": {"m_min": 60}}, defaults=False)
    assert picked.volatility.m_min == 60
    for read in (lambda: picked.window, lambda: picked.volatility.m_max):
        with pytest.raises(AttributeError):
            read()


def test_a_function_takes_a_mapping_in_place_of_its_settings():
    @accepts_mappings
    def widths(settings: Volatility):
        return settings.m_max - settings.m_min

    assert widths({"m_min": 70, "anything": 1}) == widths(settings=Volatility(m_min=70)) == 10


def test_a_schema_of_ones_own_is_followed():
    schema = {"type": "object", "properties": {"lags": {"type": "integer", "default": 4}}}
    assert checked_config({}, schema) == {"lags": 4}
    with pytest.raises(ConfigError, match="'lags' must be a whole number"):
        checked_config({"lags": "x"}, schema)
