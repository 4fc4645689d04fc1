"""How present values are computed.

A `Cohort` is a status seen from some time on. A `Flow` turns it into a present value for each year, and
adds those up by term. A `Valuer` works through arrays of policies a `Batch` at a time, and reads their values
from such sums. `Policies` gives the reserve methods the values of one batch of contracts.
"""
