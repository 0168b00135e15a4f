"""The errors a user can meet."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place."""


class TooLarge(InputError):
    """The work would pass a stated limit. The message says what to lower."""


class SolverError(RuntimeError):
    """A numerical solver ended with neither a solution nor a proof that there is none."""
