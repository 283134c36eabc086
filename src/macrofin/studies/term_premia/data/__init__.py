"""From the raw files to the study's variables."""
