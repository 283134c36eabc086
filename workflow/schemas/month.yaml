type: string
pattern: ^\d{4}-(0[1-9]|1[0-2])$
description: a month written yyyy-mm
