"""Metaqueries that hold in every model, though by different groundings in different ones."""
