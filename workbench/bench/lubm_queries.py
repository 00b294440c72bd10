"""The filter paper's eleven queries: its Figure 4, and five from the evaluation of Requiem."""

_QUERIES = {
    "q1": (
        "Students who take a course from someone in their own department",
        "q(?x, ?y) <- Student(?x), takesCourse(?x, ?z), Course(?z), teacherOf(?y, ?z),\n"
        "    Faculty(?y), worksFor(?y, ?u), Department(?u), memberOf(?x, ?u)",
    ),
    "q2": (
        "Students of two subjects who share a course: a great many forks",
        "q(?x, ?y) <- Subj3Student(?x), Subj4Student(?y), takesCourse(?x, ?z), takesCourse(?y, ?z)",
    ),
    "q3": (
        "Faculty at the university that gave them a degree: a cycle among the witnesses",
        "q(?x) <- Faculty(?x), degreeFrom(?x, ?y), University(?y),\n"
        "    subOrganizationOf(?z, ?y), Department(?z), memberOf(?x, ?z)",
    ),
    "q4": (
        "Departments of two subjects whose professors have published together",
        "q(?x, ?y) <- Subj3Department(?x), Subj4Department(?y),\n"
        "    Professor(?z), memberOf(?z, ?x), publicationAuthor(?u, ?z),\n"
        "    Professor(?v), memberOf(?v, ?y), publicationAuthor(?u, ?v)",
    ),
    "q5": (
        "Publications by a professor and a student",
        "q(?x) <- Publication(?x), publicationAuthor(?x, ?y), Professor(?y),\n"
        "    publicationAuthor(?x, ?z), Student(?z)",
    ),
    "q6": (
        "Universities where a student of one is advised by a professor of the other",
        "q(?x, ?y) <- University(?x), University(?y), memberOf(?z, ?x), Student(?z),\n"
        "    memberOf(?u, ?y), Professor(?u), advisor(?z, ?u)",
    ),
    "req1": (
        "People who work for an affiliated organisation",
        "q(?x) <- worksFor(?x, ?y), affiliatedOrganizationOf(?y, ?z)",
    ),
    "req2": ("Teachers and their courses", "q(?x, ?y) <- Person(?x), teacherOf(?x, ?y), Course(?y)"),
    "req3": (
        "Students who take a course from their advisor",
        "q(?x, ?y, ?z) <- Student(?x), advisor(?x, ?y), Faculty(?y),\n"
        "    takesCourse(?x, ?z), teacherOf(?y, ?z), Course(?z)",
    ),
    "req4": ("People and their employers", "q(?x, ?y) <- Person(?x), worksFor(?x, ?y), Organization(?y)"),
    "req5": (
        "People who work for the university that gave them a degree",
        "q(?x) <- Person(?x), worksFor(?x, ?y), University(?y), hasAlumnus(?y, ?x)",
    ),
}


def queries(subclasses: int) -> dict[str, str]:
    """By name. With fewer than four subjects, q2 and q4 give full names for the missing ones, and match nothing."""
    texts = {name: f"# {purpose}.\n{rule}\n" for name, (purpose, rule) in _QUERIES.items()}
    for subject in range(max(subclasses + 1, 3), 5):
        texts = {name: text.replace(f"Subj{subject}", f":Subj{subject}") for name, text in texts.items()}
    return texts
