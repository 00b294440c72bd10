"""Times in words, and the steps of an axis."""

import math


def duration(seconds: float) -> str:
    """Such as "3.2 ms" or "1.4 s"."""
    value, unit = (seconds * 1000, "ms") if seconds < 0.9995 else (seconds, "s")
    if 0 < value < 0.05:
        return "<0.1 ms"
    return f"{value:.1f} {unit}" if 0 < value < 9.95 else f"{value:,.0f} {unit}"


def round_step(least: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * 0.999)


def time_ticks(slowest: float, most_steps: float) -> list[tuple[float, str]]:
    """Round times with their labels, from 0 to at least `slowest`."""
    slowest = max(slowest, 0.001)
    step = round_step(slowest / most_steps)
    levels = (index * step for index in range(math.ceil(slowest / step) + 1))
    return [(level, duration(level).replace(".0 ", " ") if level else "0") for level in levels]
