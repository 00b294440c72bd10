"""What every installer says of Winnow, and where things are built."""

import tomllib
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD, DIST = ROOT / "build", ROOT / "dist"
ICONS = BUILD / "icons"

_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
DISTRIBUTION: str = _PROJECT["name"]
SUMMARY: str = _PROJECT["description"]
VERSION: str = tomllib.loads((ROOT / "workbench/version.py").read_text(encoding="utf-8"))["VERSION"]

# A double click starts this one. On Windows, a program either always has a console or never.
WINDOW_PROGRAM = "winnow-window"


class FileType(NamedTuple):
    name: str
    mime: str
    suffixes: tuple[str, ...]
    is_registered: bool = True  # whether Linux desktops know it already


FILE_TYPES = (
    FileType("RDF/XML document", "application/rdf+xml", ("owl", "rdf")),
    FileType("OWL/XML ontology", "application/owl+xml", ("owx",)),
    FileType("Turtle document", "text/turtle", ("ttl",)),
    FileType("OWL ontology in functional syntax", "text/owl-functional", ("ofn",), is_registered=False),
    FileType("OWL ontology in Manchester syntax", "text/owl-manchester", ("omn",), is_registered=False),
    FileType("OBO ontology", "text/obo", ("obo",), is_registered=False),
)
