"""The one numerical tolerance."""

# A share, flow or probability within TOL of a value counts as that value. Solver noise is near 1e-8.
# Utilities have no natural scale, so compare them relatively: a >= b * (1 - TOL).
TOL = 1e-6
