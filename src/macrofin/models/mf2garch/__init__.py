"""The MF2-GARCH model: a GJR-GARCH short-term component times a long-term component."""
