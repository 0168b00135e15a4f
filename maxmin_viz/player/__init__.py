"""The stepper widget, the Explorer and the HTML export."""
