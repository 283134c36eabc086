"""The study's tables and figures, and its numbers under the published keys."""
