"""The text of an `rdf:parseType="Literal"` element, in exclusive canonical XML as RDF/XML prescribes."""

from workbench.formats.xml_parser import split_name, written_name

_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_IN_ATTRIBUTE = str.maketrans({"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"})


class XmlLiteral:
    """Collects the parser's events."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._scopes = [{"": ""}]  # the namespaces that have been written, at each open element

    def __str__(self) -> str:
        return "".join(self._parts)

    @property
    def depth(self) -> int:
        return len(self._scopes) - 1

    def start(self, name: str, attributes: dict[str, str]) -> None:
        scope = self._scopes[-1]
        used = [split_name(name), *(parts for parts in map(split_name, attributes) if parts[0])]
        new = {prefix: iri for iri, _, prefix in used if prefix != "xml" and scope.get(prefix) != iri}
        self._scopes.append(scope | new if new else scope)
        pairs = [(f"xmlns:{prefix}".removesuffix(":"), new[prefix]) for prefix in sorted(new)]
        pairs += [(written_name(key), attributes[key]) for key in sorted(attributes, key=split_name)]
        written = "".join(f' {key}="{value.translate(_IN_ATTRIBUTE)}"' for key, value in pairs)
        self._parts.append(f"<{written_name(name)}{written}>")

    def end(self, name: str) -> None:
        self._scopes.pop()
        self._parts.append(f"</{written_name(name)}>")

    def text(self, text: str) -> None:
        self._parts.append(text.translate(_IN_TEXT))

    def comment(self, text: str) -> None:
        self._parts.append(f"<!--{text}-->")

    def instruction(self, target: str, text: str) -> None:
        self._parts.append(f"<?{target} {text}?>" if text else f"<?{target}?>")
