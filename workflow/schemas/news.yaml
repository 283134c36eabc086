type: object
additionalProperties: false
properties:
  inputs: {type: object, default: {}, additionalProperties: {include: input.yaml}}
  sample:
    type: object
    additionalProperties: false
    properties:
      start: {include: date.yaml, default: "2001-01-01"}
      end: {include: date.yaml, default: "2021-12-31"}
    ordered: [[start, end]]
  recessions:
    type: array
    items: {type: array, minItems: 2, maxItems: 2, items: {include: month.yaml}}
    default: [[2001-03, 2001-11], [2007-12, 2009-06], [2020-02, 2020-04]]
  volatility:
    type: object
    additionalProperties: false
    properties:
      first_return: {include: date.yaml, default: "1970-07-14"}
      garch_first_return: {include: date.yaml, default: "1969-09-29"}
      start: {include: date.yaml, default: "1998-01-02"}
      end: {include: date.yaml, type: [string, "null"], default: null}
      m_min: {type: integer, minimum: 1, maximum: 504, default: 50}
      m_max: {type: integer, minimum: 1, maximum: 504, default: 80}
      mean: {enum: [long_term, variance, constant], default: long_term}
      shortcuts: {type: boolean, default: true}
      search: {enum: [local, global], default: local}
      jobs: {type: integer, minimum: 1, default: 4}
    ordered: [[m_min, m_max], [first_return, start], [garch_first_return, start], [start, end]]
  toolbox:
    type: object
    additionalProperties: false
    properties:
      first_return: {include: date.yaml, default: "1971-01-04"}
      m_min: {type: integer, minimum: 1, maximum: 504, default: 20}
      m_max: {type: integer, minimum: 1, maximum: 504, default: 150}
      refit_through: {include: date.yaml, default: "2011-08-10"}
    ordered: [[m_min, m_max], [first_return, refit_through]]
