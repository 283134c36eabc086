"""A panel VAR of firm returns and volatilities, linked by sector averages and macro series."""
