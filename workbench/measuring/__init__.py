"""How complete a system is on a testing base."""
