"""Grammar to integer tables, tokens to a filled chart.

A module with a `.pxd` beside it is compiled when the package is built, and runs
as it stands when there is no compiler.
"""

from nltk_cky.engine import buffers

COMPILED = not buffers.__file__.endswith((".py", ".pyc"))
