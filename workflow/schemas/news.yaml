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
  volatility_series: {enum: [auto, estimated, authors], default: auto}
  public_bars: {enum: [minute, hourly], default: minute}
  later:
    type: object
    additionalProperties: false
    properties:
      end: {include: date.yaml, type: [string, "null"], default: "2025-10-31"}
      window_years: {type: integer, minimum: 2, default: 5}
  window: {type: integer, minimum: 1, maximum: 120, default: 5}
  other_windows: {type: array, uniqueItems: true, items: {type: integer, minimum: 1, maximum: 120}, default: [1, 10]}
  winsorise_percent: {type: number, minimum: 0, maximum: 25, default: 2.5}
  newey_west_lags: {type: integer, minimum: 0, default: 3}
  seed: {type: integer, minimum: 0, default: 1}
  releases:
    type: object
    minProperties: 1
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: [object, "null"]
      additionalProperties: false
      required: [time, group]
      properties:
        label: {type: string}
        time: {type: string, format: clock, pattern: '^(0[3-9]|1\d|2[01]):[0-5]\d$', description: a time from 03:00 to 21:59}
        group: {include: name.yaml}
        sign: {type: integer, enum: [1, -1], default: 1}
        square: {enum: [all, positive], default: all}
        calendar_event: {type: string}
    default:
      INJCJC: {label: Jobless claims, time: "08:30", group: real, sign: -1, square: positive, calendar_event: Unemployment Claims}
      NFPTCH: {label: Nonfarm payrolls, time: "08:30", group: real, calendar_event: Non-Farm Employment Change}
      RSTAXMOM: {label: Retail sales, time: "08:30", group: real, square: positive, calendar_event: Core Retail Sales m/m}
      DGNOCHNG: {label: Durable goods, time: "08:30", group: invest, calendar_event: Durable Goods Orders m/m}
      TMNOCHNG: {label: Factory orders, time: "10:00", group: invest, calendar_event: Factory Orders m/m}
      NHSLTOT: {label: New home sales, time: "10:00", group: invest, square: positive, calendar_event: New Home Sales}
      CONCCONF: {label: Consumer confidence, time: "10:00", group: forward, calendar_event: CB Consumer Confidence}
      NAPMPMI: {label: ISM manufacturing, time: "10:00", group: forward, calendar_event: ISM Manufacturing PMI}
      CPI: {label: CPI, time: "08:30", group: CPI, sign: -1, calendar_event: CPI m/m}
  panels:
    type: object
    additionalProperties: {type: [array, "null"], uniqueItems: true, items: {type: string}}
    default:
      A: [gap, rate_exp, infl_yoy, sentiment]
      B: [term, credit, rv_ed]
      C1: [move, mpu, macro_unc, rv_10y]
      C2: [tyvix, mpu, macro_unc, rv_10y]
      D: [gjr, vix, risk]
  extra_predictors:
    type: object
    default: {}
    propertyNames: {include: name.yaml}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [timing]
      properties:
        label: {type: string}
        timing: {enum: [previous_day, previous_month, previous_quarter]}
