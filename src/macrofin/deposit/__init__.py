"""For a data editor: the record of a run, its archive, and the comparison of two runs."""
