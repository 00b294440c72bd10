"""Answers from inconsistent data: IAR, AR and brave."""
