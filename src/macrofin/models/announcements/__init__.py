"""Returns around announcements, on surprises whose slopes move with the state of the economy."""
