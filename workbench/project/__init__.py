"""The folder on disk, and `Project`: the one door for scripts, the command line and the window."""
