"""Questions to a filled chart: count, enumerate, rank, sample, explain."""
