# JSON Schema for config.yaml, plus `include` (a part in another file) and `ordered` (pairs that must not decrease).
# The defaults here fill in whatever a config leaves out, so an older config keeps working.
type: object
additionalProperties: false
properties:
  dataset: {enum: [bundled, public, licensed], default: bundled}
  mirror: {type: [string, "null"], default: null}
  downloads:
    type: object
    additionalProperties: false
    properties:
      cache: {type: [string, "null"], default: null}
      parallel: {type: integer, minimum: 1, maximum: 32, default: 6}
      hosts: {type: object, default: {}, additionalProperties: {type: string}}
  news: {include: news.yaml}
  persistent_shocks: {include: persistent_shocks.yaml}
  sv_midas: {include: sv_midas.yaml}
  firm_panel: {include: firm_panel.yaml}
  term_premia: {include: term_premia.yaml}
  own: {include: own.yaml}
