"""Random data and SPARQL queries over it."""

from itertools import count

NODES = [":a", ":b", ":c", ":d"]
# Several spellings of one value, numbers that only promotion makes equal, and some that no double tells apart.
VALUES = [
    *("1", "01", "1.0", "1e0", "2", "-3", "-2.5", "10", "0.1", "1e-1", '"0.1"^^xsd:float', '"1"^^xsd:int'),
    *("9007199254740993", "9007199254740992", "9007199254740992e0", '"NaN"^^xsd:double', '"-INF"^^xsd:double'),
    *(
        '""',
        '"a"',
        '"B"',
        '"ab"',
        '"é"',
        '"😀"',
        '"a"^^xsd:token',
        '"a"@en',
        '"a"@fr',
        '"x"^^xsd:integer',
        '"x"^^:unit',
    ),
    *("true", '"1"^^xsd:boolean', "false", '"2020-01-01"^^xsd:date', '"1999-12-31+01:00"^^xsd:date'),
    *('"2020-01-01T00:00:00Z"^^xsd:dateTime', '"2020-01-01T01:00:00+01:00"^^xsd:dateTime', '"urn:a"^^xsd:anyURI'),
]
INTEGERS = ["1", "2", "3"]
VARIABLES = ["?x", "?y", "?z", "?v", "?w"]
RELATIONS = ["=", "!=", "<", ">", "<=", ">="]


def random_facts(random, values):
    facts = [f"{node} a :{random.choice('AB')} ." for node in NODES]
    facts += [f"{random.choice(NODES)} :{random.choice('pq')} {random.choice(NODES)} ." for _ in range(7)]
    return "\n".join([*facts, *(f"{random.choice(NODES)} :{random.choice('de')} {value} ." for value in values)])


class Queries:
    """With `portable`, they avoid whatever the specification leaves open, or other engines are known to read apart."""

    def __init__(self, random, values, portable=False):
        self.random, self.values, self.portable = random, values, portable
        self._numbers = count()

    def query(self):
        """Its text, and the variables that it is ordered by."""
        pick, pattern = self.random.choice, self.group(2)
        used = [variable for variable in VARIABLES if variable in pattern] or ["?x"]
        columns = self.random.sample(used, self.random.randint(1, len(used)))
        if self.random.random() < 0.25:
            counted = pick(["*", pick(used), f"DISTINCT {pick(used)}"])
            keys = columns[: pick([0, 1, 1, 2])]
            having = pick(["", "", f"HAVING (COUNT(*) {pick(RELATIONS)} 2)"])
            grouping = f"GROUP BY {' '.join(keys)} {having}" if keys else ""
            text, columns = f"SELECT {' '.join(keys)} (COUNT({counted}) AS ?n) {pattern} {grouping}", [*keys, "?n"]
        else:
            text = f"SELECT {pick(['', 'DISTINCT'])} {' '.join(columns)} {pattern}"
        if self.portable or self.random.random() < 0.5:
            return text, []
        order = " ".join(pick([column, f"DESC({column})"]) for column in columns)
        return f"{text} ORDER BY {order} {pick(['', 'LIMIT 3', 'OFFSET 2', 'LIMIT 4 OFFSET 1'])}", columns

    def group(self, depth):
        parts = [self.triple()]
        for _ in range(self.random.randint(0, 3 if depth else 1)):
            kind = self.random.choice(["triple", "filter", "filter", *(["inner"] * 4 if depth else [])])
            if kind == "filter":
                parts.append(f"FILTER({self.condition(depth)})")
            else:
                parts.append(self.triple() if kind == "triple" else self.inner(depth - 1))
        return f"{{ {' '.join(parts)} }}"

    def inner(self, depth):
        pick, group = self.random.choice, self.group(depth)
        new = f"?b{next(self._numbers)}"
        return pick(
            [
                f"OPTIONAL {group}",
                f"OPTIONAL {group}",
                f"MINUS {group}",
                f"{group} UNION {self.group(0)}",
                group,
                f"{{ SELECT {pick(['', 'DISTINCT'])} ?x ?v {group} }}",
                f"VALUES (?x ?v) {{ ({pick(NODES)} UNDEF) (UNDEF {pick(self.values)}) (:new 77) }}",
                f"BIND({pick([*VARIABLES, ':a'])} AS {new}) FILTER(!BOUND({new}) || {new} != :b)",
            ]
        )

    def triple(self):
        pick = self.random.choice
        node, other = (pick(["?x", "?x", "?y", "?z", pick(NODES)]) for _ in range(2))
        usual = [f"{node} :{pick('pq')} {other} .", f"{node} :{pick('de')} {pick(['?v', '?w'])} ."]
        rare = [
            f"{node} a :{pick('AB')} .",
            f"{node} ?w {other} .",
            f"{node} a ?w .",
            f"{node} {self.path(2)} {other} .",
        ]
        return pick([*usual, *usual, pick(rare)])

    def path(self, depth):
        pick = self.random.choice
        if not depth:
            return pick([":p", ":q", "^:p", "!:p"])
        one, other = self.path(depth - 1), self.path(pick([0, depth - 1]))
        return pick([f"({one}/{other})", f"({one}){pick('+*?')}", f"({one}|{other})+", f"^({one})"])

    def condition(self, depth):
        pick = self.random.choice
        value = pick(["?v", "?w"])
        simple = [
            f"{value} {pick(RELATIONS)} {pick(self.values)}",
            f"{pick(self.values)} {pick(RELATIONS)} {value}",
            f"?v {pick(RELATIONS)} ?w",
            f"{pick(VARIABLES)} {pick(['=', '!='])} {pick([*VARIABLES, *NODES])}",
            f"BOUND({pick(VARIABLES)})",
            f"{pick(['isIRI', 'isLiteral', 'isNumeric', 'isBlank'])}({pick(VARIABLES)})",
            f"{value} {pick(['IN', 'NOT IN'])} (:a, {pick(self.values)})",
            f"sameTerm({value}, {pick(self.values)})",
            f"STRLEN(STR({value})) > 1",
        ]
        if not depth or self.random.random() < 0.5:
            return pick(simple)
        test = self.exists(depth - 1)
        return pick(
            [f"!({pick(simple)})", f"({pick(simple)}) {pick(['||', '&&'])} !({self.condition(depth - 1)})", test]
        )

    def exists(self, depth):
        return f"{self.random.choice(['', 'NOT'])} EXISTS {self.group(0 if self.portable else depth)}"
