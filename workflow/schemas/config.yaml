# For programs that call macrofin.pipeline.config.load_schema.
include: config.schema.json
