"""Vector lanes, the kernel cache and optimisers. Nothing here knows any econometrics."""
