"""Phases played by hand: the rules of each click-the-next-move exercise."""
