"""The one error of ours."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""

    __module__ = "vecgame"
