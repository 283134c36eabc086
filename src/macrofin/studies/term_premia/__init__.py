"""Solís (2024): term premia and credit risk in emerging markets."""
