"""One module for each lemma: plain functions that compute and record steps."""
