"""The Horn rules that go beyond DL-Lite: what they make of a witness, and the program that applies them to facts."""
