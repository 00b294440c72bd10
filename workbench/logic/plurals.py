"""Numbers in messages."""


def counted(number: int, noun: str) -> str:
    """`1 match`, `1,204 matches`."""
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith(('ch', 's')) else 's'}"
