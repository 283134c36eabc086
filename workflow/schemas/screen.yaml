type: object
additionalProperties: false
properties:
  jump: {type: number, exclusiveMinimum: 0, default: 0.4}
  drop: {type: array, items: {enum: [listed, jump, flat_month, gap]}, default: [listed]}
