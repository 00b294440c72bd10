"""Something that no tableau can finish, for tests of cancelling."""


def pigeonhole(holes):
    """Axioms that make :Crowded unsatisfiable, in a way that takes exponentially many choices to show."""
    places = [[f":P{pigeon}in{hole}" for hole in range(holes)] for pigeon in range(holes + 1)]
    axioms = [f"SubClassOf(:Crowded ObjectUnionOf({' '.join(row)}))" for row in places]
    axioms += (f"DisjointClasses({' '.join(column)})" for column in zip(*places, strict=True))
    return "\n".join(axioms)
