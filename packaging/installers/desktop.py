"""What a Linux desktop needs for a menu entry and for file associations, laid out as below /usr/share."""

import shutil
from pathlib import Path

from installers.icons import SVG
from installers.product import FILE_TYPES, ICONS

_PROJECT_TYPE = "application/x-winnow-project"
ENTRY = f"""[Desktop Entry]
Type=Application
Name=Winnow
GenericName=Ontology workbench
Comment=Edit an OWL ontology, import data and query it
Exec=winnow open %F
Icon=winnow
Terminal=false
Categories=Development;Database;
Keywords=OWL;RDF;SPARQL;ontology;
MimeType={"".join(f"{each.mime};" for each in FILE_TYPES)}{_PROJECT_TYPE};
StartupWMClass=Winnow
"""


def write(share: Path) -> None:
    for name, text in {"applications/winnow.desktop": ENTRY, "mime/packages/winnow.xml": _mime_types()}.items():
        (share / name).parent.mkdir(parents=True, exist_ok=True)
        (share / name).write_text(text, encoding="utf-8")
    for size, icon in (("scalable", SVG), ("256x256", ICONS / "winnow.png")):
        (folder := share / "icons/hicolor" / size / "apps").mkdir(parents=True, exist_ok=True)
        shutil.copy(icon, folder)


def _mime_types() -> str:
    new = [(t.mime, t.name, [f"*.{suffix}" for suffix in t.suffixes]) for t in FILE_TYPES if not t.is_registered]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append('<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">')
    for mime, name, patterns in (*new, (_PROJECT_TYPE, "Winnow project", ["winnow.toml"])):
        lines += f'  <mime-type type="{mime}">', f"    <comment>{name}</comment>"
        lines += '    <sub-class-of type="text/plain"/>', *(f'    <glob pattern="{each}"/>' for each in patterns)
        lines.append("  </mime-type>")
    return "\n".join([*lines, "</mime-info>\n"])
