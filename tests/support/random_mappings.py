"""Random rows and mappings, with all that makes unfolding hard: templates that meet, NULLs, keys and foreign keys."""

from tests.support.texts import NS

_SCHEMA = """
CREATE TABLE unit (id INTEGER PRIMARY KEY, code VARCHAR(9) UNIQUE, kind VARCHAR(9), n INTEGER, url VARCHAR(40));
CREATE TABLE staff (id INTEGER PRIMARY KEY, code VARCHAR(9), kind VARCHAR(9) NOT NULL, n INTEGER REFERENCES unit (id),
  url VARCHAR(40));
CREATE TABLE boss (id INTEGER PRIMARY KEY REFERENCES staff (id), code VARCHAR(9), kind VARCHAR(9), n INTEGER,
  url VARCHAR(40));
CREATE TABLE link (id INTEGER NOT NULL REFERENCES staff (id), code VARCHAR(9) REFERENCES unit (code), kind VARCHAR(9),
  n INTEGER, url VARCHAR(40));
"""
_CODES = ["a", "b", "c", "A", "1", "2", "01", "1-2", "x y", "1/a", "é", ""]
_URLS = [NS + name for name in ("a", "b", "1", "x%20y", "1/a", "1%2Fa", "é")]
_PLAIN = [":{id}", ":{id}", ":{n}", ":{code}", ":{kind}"]
_ODD = [":a", ":{id}/{kind}", ":{n}/a", ":{id}-{n}", ":{code}-{n}", ":0{id}", ":{kind}{code}", "<{url}>", "_:{id}"]
_LITERALS = ["{n}", "{id}", "{code}", "{kind}", "{n}^^xsd:decimal", "{code}^^xsd:integer", '"{kind}"@en', "1", '"a"']
_CONDITIONS = [
    "kind = 'a'",
    "kind = 'b'",
    "kind IN ('a', 'b')",
    "kind = 'a' OR n = 1",
    "n = 1",
    "n > 1",
    "n IS NOT NULL",
    "n IS NULL",
    "NOT kind = 'c' AND id <> 2",
    "id = n",
    "code = kind",
    "code LIKE '1%'",
]
_JOINS = [
    "SELECT s.id, u.code, s.kind, u.n, u.url FROM staff s JOIN unit u ON s.n = u.id",
    "SELECT s.*  FROM staff s, link l WHERE l.id = s.id AND l.kind = 'a'",
    "SELECT l.id, l.code, m.kind, m.id AS n, l.url FROM link l, link m WHERE l.code = m.code",
    "SELECT s.id, b.code, s.kind, b.n, b.url FROM staff s LEFT JOIN boss b ON s.id = b.id",
    "SELECT DISTINCT id + 1 AS id, lower(code) AS code, kind, n, url FROM link",
    "SELECT * FROM unit UNION SELECT * FROM boss",
]


def random_rows(random):
    def text(choices):
        return "NULL" if (value := random.choice([*choices, None])) is None else f"'{value}'"

    def row(id_, code, n, kind=None):
        return f"({id_}, {code}, {kind or text('abc')}, {n}, {text(_URLS)})"

    def number():
        return random.choice([1, 2, 3, "NULL"])

    codes = random.sample(_CODES[: random.choice([5, 12])], 3)
    rows = {
        "unit": [row(id_, f"'{code}'", number()) for id_, code in enumerate(codes, 1)],
        "staff": [row(id_, text(_CODES), number(), f"'{random.choice('abc')}'") for id_ in range(1, 5)],
        "boss": [row(id_, text(_CODES), number()) for id_ in random.sample(range(1, 5), 2)],
        "link": [row(random.randint(1, 4), text(codes), number()) for _ in range(4)],
    }
    return _SCHEMA + "".join(f"INSERT INTO {name} VALUES {', '.join(own)};" for name, own in rows.items())


def random_assertions(random, classes="ABC", properties="pqr", data="", same=False):
    """Each is a target and a source."""
    oddness = random.choice([0, 0.2, 0.5])

    def term():
        return random.choice(_ODD if random.random() < oddness else _PLAIN)

    def source():
        if random.random() < 0.2:
            return random.choice(_JOINS)
        condition = f" WHERE {random.choice(_CONDITIONS)}" if random.random() < 0.5 else ""
        return f"SELECT * FROM {random.choice(['unit', 'staff', 'staff', 'boss', 'link'])}{condition}"

    def target():
        choices = [f"a :{random.choice(classes)}", f":{random.choice(properties)} {term()}"]
        choices += [f":{name} {random.choice(_LITERALS)}" for name in random.sample(data, min(1, len(data)))]
        return f"{term()} {random.choice(choices)}"

    assertions = [(target(), source()) for _ in range(random.randint(4, 11))]
    return [*assertions, (f"{term()} owl:sameAs {term()}", source())] if same else assertions
