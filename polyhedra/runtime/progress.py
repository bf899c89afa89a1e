"""What the work is doing at the moment, for whoever shows it."""

latest = ""


def doing(text: str) -> None:
    """Say what comes next. The command line shows it while the work is long.

    Args:
        text: A few words.

    Examples:
        >>> doing("listing the points")
    """
    global latest
    latest = text
