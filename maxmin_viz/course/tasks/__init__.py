"""Phases to write: the wording, the cases and a worked solution of each write-the-phase exercise."""
