"""Alloza, Gonzalo and Sanz (2024): dynamic effects of persistent shocks."""
