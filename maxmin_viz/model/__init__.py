"""Instances, the flow network, steps and runs: the data that everything else reads."""
