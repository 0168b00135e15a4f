"""The Explorer: a panel that chooses an instance and the options, solves, and shows the stepper."""
