"""Algorithms over a filled chart: count, walk, rank, sample, build trees."""
