type: object
additionalProperties: false
properties:
  inputs: {type: object, default: {}, additionalProperties: {include: input.yaml}}
  simulation:
    type: object
    additionalProperties: false
    properties:
      seed: {type: integer, minimum: 0, default: 1}
      length: {type: integer, minimum: 500, default: 1000000}
      horizon: {type: integer, minimum: 1, default: 10}
      distributed_lags: {type: integer, minimum: 1, default: 60}
      rho: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 1, default: 0.9}
      b0: {type: number, default: 1.5}
      b1: {type: number, default: 1}
      gamma: {type: number, exclusiveMinimum: -1, exclusiveMaximum: 1, default: 0.2}
      iv_beta: {type: number, default: 2}
      iv_lambda: {type: number, exclusiveMinimum: 0, maximum: 1, default: 0.5}
      draws: {type: integer, minimum: 1, default: 1000}
    ordered: [[horizon, distributed_lags]]
  spending:
    type: object
    additionalProperties: false
    properties:
      lags: {type: integer, minimum: 1, default: 4}
      horizon: {type: integer, minimum: 15, default: 20}
      distributed_lags: {type: integer, minimum: 1, default: 20}
      slack_threshold: {type: number, default: 6.5}
  consolidations:
    type: object
    additionalProperties: false
    properties:
      lags: {type: integer, minimum: 0, default: 2}
      horizon: {type: integer, minimum: 1, default: 5}
      to_percent: {type: number, exclusiveMinimum: 0, default: 100}
  taxes:
    type: object
    additionalProperties: false
    properties:
      lags: {type: integer, minimum: 0, default: 4}
      horizon: {type: integer, minimum: 1, default: 12}
      start: {include: date.yaml, default: "1950-01-01"}
  persistence:
    type: object
    additionalProperties: false
    properties:
      lags: {type: array, items: {type: integer, minimum: 1}, default: [5, 10, 20, 40, 60]}
      samples:
        type: object
        propertyNames: {enum: [discoveries, uk_taxes, uk_monetary, us_surprises, consolidations, spending, us_monetary, taxes]}
        additionalProperties: {type: array, minItems: 2, maxItems: 2, items: {include: month.yaml, type: [string, "null"]}}
        default: {us_monetary: [1969-03, null], uk_monetary: [null, 2007-12]}
