"""Each lemma's promise, written from its statement. Nothing here imports a phase."""
