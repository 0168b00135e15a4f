"""A module for each lesson. Its `EXERCISES` maps each name to a function that builds the exercise."""
