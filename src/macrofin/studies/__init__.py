"""Samples, specifications and exhibits, one package per paper."""
