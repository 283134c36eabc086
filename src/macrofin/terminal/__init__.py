"""What `macrofin run` shows: progress while Snakemake works, and a few lines at its end."""
