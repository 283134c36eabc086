# For each model, the user's fits by name.
type: object
additionalProperties: false
properties:
  mf2garch:
    type: object
    default: {}
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [prices]
      ordered: [[start, end]]
      properties:
        prices: {include: own_file.yaml}
        m: {type: [integer, array], minimum: 2, minItems: 2, maxItems: 2, items: {type: integer, minimum: 2}, default: 63}
        mean: {enum: [constant, long_term, variance], default: constant}
        start: {type: [string, "null"], format: date, default: null}
        end: {type: [string, "null"], format: date, default: null}
  sv_midas:
    type: object
    default: {}
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [prices]
      ordered: [[start, end]]
      properties:
        prices: {include: own_file.yaml}
        driver: {include: own_file.yaml}
        lags: {type: integer, minimum: 1, default: 24}
        leverage: {type: boolean, default: false}
        draws: {type: integer, minimum: 80, default: 8000}
        burn: {type: integer, minimum: 0, default: 2000}
        most_draws: {type: integer, minimum: 0, default: 80000}
        seed: {type: integer, minimum: 0, default: 1}
        start: {type: [string, "null"], format: date, default: null}
        end: {type: [string, "null"], format: date, default: null}
  projections:
    type: object
    default: {}
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [data, outcome, shock]
      ordered: [[start, end]]
      properties:
        data: {include: own_file.yaml}
        outcome: {type: string}
        shock: {type: string}
        controls: {type: [array, "null"], items: {type: string}, default: null}
        instrument: {type: [string, "null"], default: null}
        state: {type: [string, "null"], default: null}
        unit: {type: [string, "null"], default: null}
        lags: {type: integer, minimum: 0, default: 4}
        horizon: {type: integer, minimum: 0, default: 20}
        leads: {type: boolean, default: true}
        transform: {enum: [level, change, sum, multiplier], default: level}
        level: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.9}
        start: {type: [string, "null"], format: date, default: null}
        end: {type: [string, "null"], format: date, default: null}
  affine:
    type: object
    default: {}
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [yields]
      ordered: [[start, end]]
      properties:
        yields: {include: own_file.yaml}
        tenors: {type: object, default: {}, additionalProperties: {type: number, exclusiveMinimum: 0}}
        factors: {type: integer, minimum: 1, default: 3}
        seed: {type: integer, minimum: 0, default: 1}
        start: {type: [string, "null"], format: date, default: null}
        end: {type: [string, "null"], format: date, default: null}
