#!/usr/bin/env python3
"""Rewrites an unsigned PSKC file so that no two key packages are laid out alike.

usage: irregular.py <regular.xml >irregular.xml

Ids, serials, secrets and counters stay. White space, quotes, the order of attributes, prefixes,
comments, character references, the wrapping of base64 and optional elements vary at random.
The same input gives the same output.
"""
import random
import sys
from xml.etree import ElementTree
from xml.sax.saxutils import escape

PSKC = "urn:ietf:params:xml:ns:keyprov:pskc"
PREFIXES = {
    PSKC: ["", "pskc", "p"],
    "http://www.w3.org/2000/09/xmldsig#": ["ds", "sig"],
    "http://www.w3.org/2001/04/xmlenc#": ["xenc", "e"],
}
BASE64 = {"CipherValue", "ValueMAC"}
rng = random.Random(1)


def chance(probability):
    return rng.random() < probability


def between_tags():
    space = rng.choice(["", "", " ", "\n", "\r\n", "\n\t", "\n  ", "\n    "])
    return space + (f"<!-- {rng.randrange(1000)} -->" if chance(0.03) else "")


def escaped(value):
    if not value or not chance(0.15):
        return escape(value, {'"': "&quot;", "'": "&apos;"})
    at = rng.randrange(len(value))
    reference = rng.choice(["&#%d;", "&#x%X;"]) % ord(value[at])
    return escaped(value[:at]) + reference + escaped(value[at + 1:])


def attribute(name, value):
    quote = rng.choice("\"'")
    before = rng.choice([" ", " ", "  ", "\n "])
    return before + name + rng.choice(["=", "=", " = "]) + quote + escaped(value) + quote


def content(name, text):
    if name in BASE64 and chance(0.5):
        width = rng.randrange(16, 65)
        text = "\n".join(text[at:at + width] for at in range(0, len(text), width))
    return f"<![CDATA[{text}]]>" if chance(0.03) else escaped(text)


def add(parent, name, text=None):
    child = ElementTree.SubElement(parent, f"{{{PSKC}}}{name}")
    child.text = text
    return child


def add_optional_elements(package):
    device, key = package.find("{*}DeviceInfo"), package.find("{*}Key")
    if device is not None and device.find("{*}Model") is None and chance(0.3):
        add(device, "Model", f"Model {rng.randrange(100)}")
    if key.find("{*}UserId") is None and chance(0.3):
        add(key, "UserId", f"usér{rng.randrange(10**6)}")
    if key.find("{*}Policy") is None and chance(0.2):
        date = f"{rng.randrange(2040, 2050)}-{rng.randrange(1, 13):02}-{rng.randrange(1, 29):02}"
        add(add(key, "Policy"), "ExpiryDate", date + "T00:00:00Z")


def xml(element):
    namespace, name = element.tag[1:].split("}")
    attributes = list(element.attrib.items())
    prefix = rng.choice(PREFIXES[namespace])
    if chance(0.02):
        prefix = f"n{rng.randrange(100)}"
        attributes.append(("xmlns:" + prefix, namespace))
    rng.shuffle(attributes)
    tag = f"{prefix}:{name}" if prefix else name
    start = tag + "".join(attribute(*pair) for pair in attributes) + rng.choice(["", "", "", " "])
    if len(element):
        inner = "".join(between_tags() + xml(child) for child in element) + between_tags()
    else:
        inner = content(name, element.text or "")
    return f"<{start}/>" if not inner and chance(0.5) else f"<{start}>{inner}</{tag}>"


def main():
    sys.stdout.reconfigure(encoding="utf-8", newline="")
    declarations = "".join(
        f' xmlns{prefix and ":"}{prefix}="{namespace}"'
        for namespace, prefixes in PREFIXES.items() for prefix in prefixes)
    print(f'<?xml version="1.0" encoding="UTF-8"?>\n<KeyContainer Version="1.0"{declarations}>')
    events = ElementTree.iterparse(sys.stdin.buffer, ("start", "end"))
    _, container = next(events)
    depth = 0
    for event, element in events:
        depth += 1 if event == "start" else -1
        if depth == 0:
            if element.tag.endswith("}KeyPackage"):
                add_optional_elements(element)
            print(xml(element), end=between_tags())
            container.remove(element)
    print("</KeyContainer>")


if __name__ == "__main__":
    main()
