include: input.yaml
type: [string, object]
anyOf: [{required: [path]}, {required: [fred]}, {required: [manifest]}]
