"""Conrad, Schoelkopf and Tushteva (2025): long-term volatility and the sensitivity of stocks to news."""
