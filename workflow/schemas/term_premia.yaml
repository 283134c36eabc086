type: object
additionalProperties: false
properties:
  inputs: {type: object, default: {}, additionalProperties: {include: input.yaml}}
  seed: {type: integer, minimum: 0, default: 1}
  sample:
    type: object
    additionalProperties: false
    properties:
      start: {include: date.yaml, default: "2000-01-03"}
      end: {include: date.yaml, default: "2021-08-11"}
    ordered: [[start, end]]
  currencies:
    type: [array, "null"]
    uniqueItems: true
    items:
      enum: [BRL, COP, HUF, IDR, ILS, KRW, MXN, MYR, PEN, PHP, PLN, RUB, THB, TRY, ZAR,
             AUD, CAD, CHF, DKK, EUR, GBP, JPY, NOK, NZD, SEK]
    default: null
  cip_version: {enum: [figures, v4], default: figures}
  nelson_siegel: {type: boolean, default: false}
  survey_error: {type: [number, "null"], exclusiveMinimum: 0, default: 0.75}
  inflation_volatility:
    type: object
    additionalProperties: false
    properties:
      draws: {type: integer, minimum: 8, default: 5000}
      burn: {type: integer, minimum: 0, default: 100}
      step: {type: number, exclusiveMinimum: 0, default: 0.2}
  projections:
    type: object
    additionalProperties: false
    properties:
      horizon: {type: integer, minimum: 1, default: 45}
      lagged_change: {type: boolean, default: true}
      unpublished: {type: boolean, default: false}
  package_search:
    type: object
    additionalProperties: false
    properties:
      starts: {type: integer, minimum: 1, default: 5}
      rounds: {type: integer, minimum: 1, default: 6}
  connectedness:
    type: object
    additionalProperties: false
    properties:
      window: {type: integer, minimum: 40, default: 150}
      horizon: {type: integer, minimum: 1, default: 10}
