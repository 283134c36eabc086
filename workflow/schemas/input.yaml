# One input: a path, several paths, or a block that also says how to read them.
type: [string, array, object, "null"]
items: {type: string}
minItems: 1
additionalProperties: false
properties:
  path: {type: [string, array], items: {type: string}, minItems: 1}
  manifest: {type: string}
  fred:
    type: [string, array]
    pattern: '^\w+$'
    description: a FRED code such as DGS10
    minItems: 1
    uniqueItems: true
    items: {type: string, pattern: '^\w+$', description: a FRED code such as DGS10}
  paper_source: {type: boolean}
  sheet: {type: string}
  date: {type: string}
  columns: {type: object, default: {}, additionalProperties: {type: string}}
  where: {type: object, default: {}, additionalProperties: {type: string}}
  dayfirst: {type: boolean}
  decimal: {enum: [".", ","]}
  encoding: {type: string}
  missing: {type: array, items: {type: number}}
  timezone: {type: string}
  stamp: {enum: [start, end]}
