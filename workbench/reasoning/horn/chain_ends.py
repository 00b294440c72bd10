"""What a chain's ends are by its head's domain and range, even where the chain runs through witnesses."""

from workbench.logic.vocabulary import THING
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.inclusions import helper_name
from workbench.reasoning.normal_form import Concept, Exists, Key, NormalForm


def type_chain_ends(form: NormalForm) -> None:
    """R ∘ S ⊑ T gives ∃T.⊤ ⊑ H and H ⊑ ∃T, unless all that follows from ∃T follows from ∃R already."""
    chains = [(steps, head, origins) for (steps, head), origins in form.horn.chains.items() if steps != (head, head)]
    if not chains:
        return
    hierarchy = Hierarchy(form)
    read = {concept for group in form.disjoint_concepts for concept in group}.union(form.horn.conditions())
    read.update(key.keyed for key in form.constraints if isinstance(key, Key))
    parents: dict[Concept, list[Concept]] = {}
    for sub, sup in form.concept_inclusions:
        if isinstance(sub, Exists):
            parents.setdefault(sub, []).append(sup)
    for steps, head, origins in chains:
        for first, role in ((steps[0], head), (steps[-1].inverse, head.inverse)):
            above = [Exists(each) for each in hierarchy.roles.above(role)]
            follows = read.intersection(above).union(*(parents.get(each, ()) for each in above))
            if not follows <= hierarchy.closure([Exists(first)]):
                helper = helper_name("starts", role)
                form.horn.existentials.setdefault((role, THING, helper), origins)
                form.concept_inclusions.setdefault((helper, Exists(role)), [])
