"""Named examples, generators and exercises."""
