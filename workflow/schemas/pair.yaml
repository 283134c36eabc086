type: array
minItems: 2
maxItems: 2
items: {type: number}
