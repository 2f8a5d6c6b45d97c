"""The one place that weighs the evidence of a whole file, and chooses its reading.

Where one reading is sensible it is taken. Where another is possible, a warning says
which was taken; where two are as good, the error names both.
"""
