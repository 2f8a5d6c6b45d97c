"""What a user holds: a `Forest`, a `Chart`, marginals."""
