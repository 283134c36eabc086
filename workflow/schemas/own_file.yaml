include: input.yaml
type: [string, object]
required: [path]
