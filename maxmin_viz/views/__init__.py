"""From a recorded step to its picture, its sentence and its line of pseudocode."""
