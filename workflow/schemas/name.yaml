type: string
pattern: ^[A-Za-z][A-Za-z0-9_]{0,23}$
description: named with up to 24 letters, digits and underscores
