"""The benchmark's documents and schemas. All are generated from fixed seeds."""
from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

WORDS = "alder birch cedar damson elder fig gorse hazel ivy juniper Köln Besançon 東京".split()
XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"'


@dataclass(frozen=True)
class Shape:
    root: str
    schemas: Callable[[], dict[str, str]]  # Their texts, by extension.
    record: Callable[[random.Random, int], str]  # A child of the root, by its number from 1.

    def records(self) -> Iterator[bytes]:
        rng = random.Random(1)
        return (self.record(rng, number).encode() for number in itertools.count(1))


def words(rng: random.Random, count: int) -> str:
    return " ".join(rng.choices(WORDS, k=count))


# An order feed: short typed values in a small schema.


def order_schemas() -> dict[str, str]:
    return {path.suffix[1:]: path.read_text() for path in (Path(__file__).parent / "orders").iterdir()}


def order(rng: random.Random, number: int) -> str:
    status = rng.choice(["open", "paid", "shipped", "cancelled"])
    day = f"20{rng.randint(10, 26)}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
    email = f"<email>u{rng.randrange(10**6)}@example.org</email>" if rng.random() < 0.7 else ""
    out = [
        f'  <order number="{number}" status="{status}">',
        f"    <placed>{day}T{rng.randrange(24):02}:{rng.randrange(60):02}:00Z</placed>",
        f"    <customer><name>{words(rng, 2)}</name>{email}</customer>",
    ]
    if rng.random() < 0.8:
        out.append(
            f'    <shipTo country="{rng.choice(["DE", "FR", "JP"])}"><street>{words(rng, 3)}</street>'
            f"<city>{words(rng, 1)}</city><postcode>{rng.randrange(10**5):05}</postcode></shipTo>"
        )
    else:
        out.append("    <pickup/>")
    for _ in range(rng.randint(1, 6)):
        sku = "".join(rng.choices("ABCDEFGH", k=3)) + f"-{rng.randrange(10**5):05}"
        out.append(
            f"    <line><sku>{sku}</sku><quantity>{rng.randint(1, 500)}</quantity>"
            f'<price currency="{rng.choice(["EUR", "USD", "JPY"])}">{rng.randrange(10**6) / 100:.2f}</price></line>'
        )
    if rng.random() < 0.4:
        out.append(f"    <note>{words(rng, 9)} <em>{words(rng, 2)}</em> &amp; {words(rng, 6)}</note>")
    out.append("  </order>\n")
    return "\n".join(out)


# Prose: mixed content under a schema of DocBook's size. In RELAX NG two types compete for `section`.

INLINES = [f"inline{number}" for number in range(240)]
BLOCKS = [f"block{number}" for number in range(120)]
COMMON_ATTRIBUTES = [f"common{number}" for number in range(30)]
MIXED = ["title", *INLINES, *BLOCKS]
# A few names do most of the work, as in real documents.
POPULARITY = list(itertools.accumulate(1 / rank for rank in range(1, len(INLINES) + 1)))


def prose_dtd() -> str:
    lines = [
        f'<!ENTITY % inline "{" | ".join(INLINES)}">',
        f'<!ENTITY % common "{" ".join(f"{name} CDATA #IMPLIED" for name in COMMON_ATTRIBUTES)}">',
        "<!ELEMENT book (section*)>",
        f"<!ELEMENT section (title, ({' | '.join(BLOCKS)})*, section*)>",
    ]
    lines += [f"<!ELEMENT {name} (#PCDATA | %inline;)*> <!ATTLIST {name} %common;>" for name in MIXED]
    return "\n".join(lines)


def prose_xsd() -> str:
    def any_of(names: list[str]) -> str:
        options = "".join(f'<xs:element ref="{name}"/>' for name in names)
        return f'<xs:choice minOccurs="0" maxOccurs="unbounded">{options}</xs:choice>'

    attributes = "".join(f'<xs:attribute name="{name}"/>' for name in COMMON_ATTRIBUTES)
    mixed = '<xs:complexType mixed="true"><xs:group ref="inline"/><xs:attributeGroup ref="common"/></xs:complexType>'
    elements = "\n".join(f'<xs:element name="{name}">{mixed}</xs:element>' for name in MIXED)
    return f"""<xs:schema {XS}>
<xs:group name="inline"><xs:sequence>{any_of(INLINES)}</xs:sequence></xs:group>
<xs:attributeGroup name="common">{attributes}</xs:attributeGroup>
<xs:element name="book"><xs:complexType>{any_of(["section"])}</xs:complexType></xs:element>
<xs:element name="section"><xs:complexType><xs:sequence>
  <xs:element ref="title"/>{any_of(BLOCKS)}{any_of(["section"])}
</xs:sequence></xs:complexType></xs:element>
{elements}
</xs:schema>"""


def prose_rng() -> str:
    def refs(names: list[str]) -> str:
        return "".join(f'<ref name="{name}"/>' for name in names)

    def any_of(names: list[str]) -> str:
        return f"<zeroOrMore><choice>{refs(names)}</choice></zeroOrMore>"

    def element(definition: str, name: str, content: str) -> str:
        return f'<define name="{definition}"><element name="{name}">{content}</element></define>'

    attributes = "".join(f'<optional><attribute name="{name}"/></optional>' for name in COMMON_ATTRIBUTES)
    sections = f'<choice>{refs(["leaf", "branch"])}</choice>'
    elements = "\n".join(element(name, name, refs(["common", "inline"])) for name in MIXED)
    return f"""<grammar xmlns="http://relaxng.org/ns/structure/1.0">
<start><element name="book"><zeroOrMore>{sections}</zeroOrMore></element></start>
<define name="common">{attributes}</define>
<define name="inline"><mixed>{any_of(INLINES)}</mixed></define>
{element("leaf", "section", refs(["title"]) + any_of(BLOCKS))}
{element("branch", "section", refs(["title"]) + any_of(BLOCKS) + f"<oneOrMore>{sections}</oneOrMore>")}
{elements}
</grammar>"""


def prose_schemas() -> dict[str, str]:
    return {"dtd": prose_dtd(), "xsd": prose_xsd(), "rng": prose_rng()}


def mixed_element(rng: random.Random, names: list[str], inlines: int) -> str:
    [name] = rng.choices(names, cum_weights=POPULARITY[: len(names)])
    attribute = f' {rng.choice(COMMON_ATTRIBUTES)}="{words(rng, 1)}"' if rng.random() < 0.3 else ""
    parts = [words(rng, rng.randint(1, 3))]
    for _ in range(inlines):
        parts += [mixed_element(rng, INLINES, int(rng.random() < 0.15)), words(rng, rng.randint(1, 12))]
    return f"<{name}{attribute}>{' '.join(parts)}</{name}>"


def section(rng: random.Random, _number: int, levels: int = 3) -> str:
    blocks = [mixed_element(rng, BLOCKS, rng.randint(0, 6)) + "\n" for _ in range(rng.randint(1, 5))]
    inner = [section(rng, 0, levels - 1) for _ in range(rng.randint(0, levels))]
    return f"<section><title>{words(rng, 3)}</title>\n{''.join(blocks + inner)}</section>\n"


# A ledger: nothing but attributes, with a key, a reference and a two-field unique value in each row.

LEDGER_TYPES = {"key": "xs:NCName", "follows": "xs:NCName", "batch": "xs:int", "row": "xs:int", "day": "xs:date",
                "amount": "xs:decimal", "cleared": "xs:boolean", "payer": "xs:string", "memo": "xs:token"}


def ledger_schemas() -> dict[str, str]:
    dtd_types = {name: "CDATA" for name in LEDGER_TYPES} | {"key": "ID", "follows": "IDREF", "cleared": "(true|false)"}
    attributes = "".join(f'<xs:attribute name="{name}" type="{kind}" use="required"/>' for name, kind in LEDGER_TYPES.items())
    entries = '<xs:selector xpath="entry"/>'
    return {
        "dtd": "<!ELEMENT ledger (entry*)> <!ELEMENT entry EMPTY>\n"
        + "".join(f"<!ATTLIST entry {name} {kind} #REQUIRED>\n" for name, kind in dtd_types.items()),
        "xsd": f"""<xs:schema {XS}><xs:element name="ledger">
<xs:complexType><xs:sequence>
  <xs:element name="entry" minOccurs="0" maxOccurs="unbounded"><xs:complexType>{attributes}</xs:complexType></xs:element>
</xs:sequence></xs:complexType>
<xs:key name="key">{entries}<xs:field xpath="@key"/></xs:key>
<xs:keyref name="follows" refer="key">{entries}<xs:field xpath="@follows"/></xs:keyref>
<xs:unique name="place">{entries}<xs:field xpath="@batch"/><xs:field xpath="@row"/></xs:unique>
</xs:element></xs:schema>""",
    }


def entry(rng: random.Random, number: int) -> str:
    return (
        f'<entry key="e{number}" follows="e{rng.randint(1, number)}" batch="{number // 100}" row="{number % 100}"'
        f' day="2024-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}" amount="{rng.randrange(10**6) / 100:.2f}"'
        f' cleared="{rng.choice(["true", "false"])}" payer="{words(rng, 2)}" memo="{words(rng, 1)}"/>\n'
    )


SHAPES = {
    "feed": Shape("orders", order_schemas, order),
    "prose": Shape("book", prose_schemas, section),
    "ledger": Shape("ledger", ledger_schemas, entry),
}
