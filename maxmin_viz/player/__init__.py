"""The widgets that show runs and pictures, and the HTML export."""
