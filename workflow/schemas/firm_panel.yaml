type: object
additionalProperties: false
properties:
  inputs: {type: object, default: {}, additionalProperties: {include: input.yaml}}
  sample:
    type: object
    additionalProperties: false
    properties:
      start: {include: month.yaml, type: [string, "null"], default: null}
      end: {include: month.yaml, type: [string, "null"], default: null}
    ordered: [[start, end]]
  sectors:
    type: object
    additionalProperties: {type: [array, "null"], items: {type: string}}
    default:
      "1": [Utilities]
      "2": [Energy, Materials, Industrials, Financials]
      "3": [Consumer Discretionary, Consumer Staples, Health Care]
      "4": [IT&Telecom]
  screen: {include: screen.yaml}
  volatility: {enum: [level, log], default: level}
  lags: {type: integer, minimum: 1, default: 4}
  common_lags: {type: integer, minimum: 0, default: 4}
  macro_lags: {type: integer, minimum: 1, default: 4}
  newey_west_lags: {type: integer, minimum: 0, default: 3}
  tests:
    type: object
    additionalProperties: false
    properties:
      size: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.05}
      serial_lags: {type: integer, minimum: 1, default: 4}
      most_lags: {type: integer, minimum: 1, default: 12}
      most_common_lags: {type: integer, minimum: 1, default: 4}
      most_factors: {type: integer, minimum: 1, default: 16}
  bootstrap:
    type: object
    additionalProperties: false
    properties:
      draws: {type: integer, minimum: 2, default: 1000}
      horizon: {type: integer, minimum: 1, default: 24}
      level: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.9}
      seed: {type: integer, minimum: 0, default: 1}
      jobs: {type: integer, minimum: 1, default: 2}
    ordered: [[jobs, draws]]
