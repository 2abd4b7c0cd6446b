/** Where libxml2 and Xylem are known to differ, and why Xylem's reading stands. */
import type { Verdict } from "./libxml2.ts";

type Test = (xml: string, ours: Verdict, theirs: Verdict) => boolean;

const DEPARTURES: Record<string, Test> = {
  // Namespaces 1.0, section 8: a processor need not check that namespace names are URI references.
  "libxml2 checks namespace URIs": (_xml, _ours, theirs) => /is not a valid URI/.test(theirs.refusal ?? ""),
  // XML 1.0, section 4.1: in a document with an external subset or a parameter-entity reference, an undeclared entity
  // breaks only validity, not well-formedness.
  "libxml2 refuses an entity that may go undeclared": (xml, ours, theirs) =>
    !ours.refusal && /^Entity '.*' not defined/.test(theirs.refusal ?? "") && /%[^\s;]+;|SYSTEM|PUBLIC/.test(xml),
  // Section 4.4.3: neither reads an external entity. Xylem warns and keeps the reference, so that the gap shows.
  "libxml2 drops a reference to an external entity": (xml, ours, theirs) => {
    const names = Array.from(xml.matchAll(/<!ENTITY\s+(\S+)\s+(?:SYSTEM|PUBLIC)/g), ([, name]) => name);
    const withoutThem = (content: string) => names.reduce((rest, name) => rest.replaceAll(`&${name};`, ""), content);
    return areAlike(withoutThem, ours, theirs);
  },
  // Production 26 asks for a digit after the point.
  'libxml2 takes the version "1."': (_xml, ours) => /"1\." is not a valid version/.test(ours.refusal ?? ""),
  // XML 1.1, production 2, allows control characters that XML 1.0 forbids.
  "libxml2 reads version 1.1 as 1.0": (xml, ours, theirs) =>
    /^\uFEFF?<\?xml\s+version\s*=\s*.1\.1/.test(xml) && !ours.refusal &&
    /invalid xmlChar value/.test(theirs.refusal ?? ""),
  // Production 76 asks for a name.
  "libxml2 takes NDATA with no name": (xml, ours) => /NDATA\s+>/.test(xml) && /notation name/.test(ours.refusal ?? ""),
  // Section 4.2.2 calls this an error, not a fatal one.
  "libxml2 refuses a # in a system identifier": (_xml, _ours, theirs) =>
    theirs.refusal?.startsWith("Fragment not") ?? false,
  // Xylem takes the labels of the Encoding Standard, whereas libxml2's iconv ignores stray punctuation in a label.
  "libxml2 knows other encoding labels": (_xml, ours) => ours.refusal?.startsWith("unsupported_encoding") ?? false,
  // Section 4.3.3 makes this a fatal error.
  "libxml2 lets a declaration contradict the byte-order mark": (_xml, ours) =>
    /^encoding_mismatch.*byte-order mark/.test(ours.refusal ?? ""),
  // Section 4.3.3 asks for a byte-order mark. Without one, the zero byte beside the first "<" can only mean UTF-16.
  "libxml2 refuses UTF-16 with no byte-order mark or declaration": (xml, ours) =>
    !ours.refusal && (xml.startsWith("<\0") || xml.startsWith("\0<")),
  // Namespaces 1.0, section 7: names in the DTD must be qualified names too.
  "libxml2 checks no colon in the DTD": (xml, ours) => {
    const name = /^invalid_name: The name "(.*?)(\.\.\.)?" has a colon/.exec(ours.refusal ?? "")?.[1];
    return name !== undefined && (/<!DOCTYPE[^[>]*(\[[^]*\]\s*)?>/.exec(xml)?.[0].includes(name) ?? false);
  },
  // Section 4.4.2: an entity's text is read as though it stood in place of the reference.
  "libxml2 reads an entity's elements outside the namespaces in scope": (xml, ours, theirs) =>
    /<!ENTITY[^>]*</.test(xml) && !ours.refusal &&
    (/^Namespace prefix/.test(theirs.refusal ?? "") || areAlike(withoutUris, ours, theirs)),
  // Sections 2.11 and 4.5: line ends are normalised once, before character references are replaced.
  "libxml2 normalises a CR in an entity's value wrongly": (xml, ours, theirs) =>
    /<!ENTITY [^>]*(\r|&#13;|&#xD;)/i.test(xml) &&
    areAlike((content) => withoutUris(content).replace(/(\\[rn]| )+/g, " "), ours, theirs),
};

function areAlike(simplify: (content: string) => string, ours: Verdict, theirs: Verdict): boolean {
  return ours.content !== undefined && theirs.content !== undefined &&
    simplify(ours.content) === simplify(theirs.content);
}

function withoutUris(content: string): string {
  const [elements, text]: [[string, string, string[]][], string] = JSON.parse(content);
  return JSON.stringify([elements.map(([name, , attributes]) => [name, attributes]), text]);
}

export function departure(xml: string, ours: Verdict, theirs: Verdict): string | undefined {
  return Object.keys(DEPARTURES).find((name) => DEPARTURES[name](xml, ours, theirs));
}
