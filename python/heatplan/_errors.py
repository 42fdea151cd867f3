"""What heatplan raises and warns with. The messages are the command line's."""


class HeatplanError(Exception):
    """A run failed."""


class InputError(HeatplanError, ValueError):
    """The input is wrong. The message names each problem's place, its cause and its fix."""


class HeatplanWarning(UserWarning):
    """Something to know before trusting a result."""
