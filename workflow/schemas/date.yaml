type: string
format: date
