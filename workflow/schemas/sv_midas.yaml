type: object
additionalProperties: false
properties:
  inputs: {type: object, default: {}, additionalProperties: {include: input.yaml}}
  seed: {type: integer, minimum: 0, default: 1}
  sample:
    type: object
    additionalProperties: false
    properties:
      start: {include: date.yaml, default: "1994-01-03"}
      end: {include: date.yaml, default: "2015-06-30"}
    ordered: [[start, end]]
  markets:
    type: object
    minProperties: 1
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: [object, "null"]
      additionalProperties: false
      properties:
        label: {type: string}
        phi_prior: {include: pair.yaml, default: [20, 1.5]}
        nu0: {type: number, exclusiveMinimum: 0, default: 5}
        nu1: {type: number, exclusiveMinimum: 0, default: 0.05}
        transforms: {type: object, default: {}, additionalProperties: {enum: [growth, difference, level]}}
    default:
      SH: {label: Shanghai Composite, phi_prior: [50, 1.5], nu0: 50, nu1: 0.5, transforms: {CPI: difference}}
      SP500: {label: S&P 500, phi_prior: [20, 1.5], nu0: 5, nu1: 0.05}
  drivers:
    type: object
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: [object, "null"]
      additionalProperties: false
      properties:
        label: {type: string}
        transform: {enum: [growth, difference, level], default: growth}
    default:
      Lead: {label: leading indicator, transform: growth}
      M1: {transform: growth}
      CPI: {transform: growth}
  macro_window: {type: integer, minimum: 3, default: 12}
  lag_years: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 1}, default: [1, 2]}
  priors:
    type: object
    additionalProperties: false
    properties:
      m: {include: pair.yaml, default: [-9, 10]}
      theta: {include: pair.yaml, default: [0, 10]}
      omega: {include: pair.yaml, default: [1, 50]}
  sampler:
    type: object
    additionalProperties: false
    properties:
      draws: {type: integer, minimum: 64, default: 8000}
      burn: {type: integer, minimum: 0, default: 2000}
      most_draws: {type: integer, minimum: 0, default: 80000}
  forecast:
    type: object
    additionalProperties: false
    properties:
      start: {include: date.yaml, default: "2012-01-02"}
      refit_every: {type: integer, minimum: 1, default: 21}
      draws: {type: integer, minimum: 64, default: 800}
      burn: {type: integer, minimum: 0, default: 64}
      most_draws: {type: integer, minimum: 0, default: 3200}
      test_lags: {type: [integer, "null"], minimum: 0, default: null}
      jobs: {type: integer, minimum: 1, default: 6}
