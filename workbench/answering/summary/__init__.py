"""The strategy `summary`, after Dolby et al., "Scalable Conjunctive Query Evaluation Over Large and Expressive KBs".

`strategy.py` is the door, and `conjunctive.py` has the paper's SOLVE-CQ.
"""
