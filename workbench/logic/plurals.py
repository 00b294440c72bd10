"""Numbers in messages."""


def counted(number: int, noun: str) -> str:
    """`1 match`, `1,204 matches`."""
    ending = "es" if noun.endswith(("ch", "s", "x")) else "s"
    plural = f"{noun[:-1]}ies" if noun.endswith(("ry", "cy", "ty")) else noun + ending
    return f"{number:,} {noun if number == 1 else plural}"
