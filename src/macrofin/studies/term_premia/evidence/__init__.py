"""The tests of the claims, and their specification curves."""
