"""What Horn rules and equality add to the told facts, before DL-Lite completes them all."""
