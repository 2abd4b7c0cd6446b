/** A node as XML, written by the writers' serialiser. */

import { declarationName } from "../syntax/namespaces.ts";
import { setOwn } from "../syntax/records.ts";
import { normaliseLineEnds } from "../syntax/references.ts";
import { detach } from "../syntax/text_builder.ts";
import { pieceEnd } from "../writer/encodings.ts";
import { Escaper } from "../writer/escape.ts";
import { Serializer } from "../writer/serializer.ts";
import { asDeclarations, carriedDeclarations, declarationsFor, inheritedDeclarations } from "./carried_namespaces.ts";
import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DECLARATION,
  ELEMENT_NODE,
  INSTRUCTION_NODE,
  NAMESPACE_NODE,
  TEXT_NODE,
} from "./layout.ts";
import { joined } from "./strings.ts";
import type { Tree } from "./tree.ts";

type Attributes = Record<string, string | { value: string; uri: string }>;
/** Gives the `xmlns` attributes to add to an outermost element. */
type Declare = (tree: Tree, element: number) => Attributes;

/** Output is flattened in pieces of this length: as a rope of names and brackets it takes many times the memory. */
const PIECE_LENGTH = 1 << 16;
/** `addEntities` can bring characters that XML forbids into a tree, so they are replaced instead of refused. */
const OPTIONS = { invalidCharacters: "replace" } as const;
/** A tree may have been read with unbound prefixes or control characters, and is written back with them. */
const TRAITS = { unboundPrefixes: true, controls: true };
const NO_INDEXES: readonly number[] = [];
/** A reference whose `&` was escaped. Comments and instructions are matched only to skip them. */
const ESCAPED_REFERENCE = /<!--.*?-->|<\?.*?\?>|&amp;(#\d+|#x[\da-fA-F]+|[\p{L}_][\p{L}\p{M}\d_.-]*);/gsu;

/**
 * A node as raw XML, in which references that were left as written stay so. With `keepsReferences` false they count as
 * text, and the XML parses to an equal tree. XML of more than `most` characters may be cut off after them.
 */
export function outerXml(
  tree: Tree,
  node: number,
  most = Infinity,
  keepsReferences = tree.undecoded !== undefined,
): string {
  const kind = tree.kind(node);
  if (kind < ATTRIBUTE_NODE) return write(tree, Math.max(node, 1), tree.end(node), keepsReferences, most);
  const { qname } = tree.name(node);
  const name = kind === NAMESPACE_NODE ? declarationName(qname) : qname;
  const value = new Escaper(OPTIONS, "UTF-8", "1.0", TRAITS.controls).attribute(tree.text(node), name);
  return `${name}="${keepsReferences ? withReferences(value) : value}"`;
}

/** The XML of a node that is read as an input, or put where `destination` is in scope. It is no attribute. */
export function inputXml(tree: Tree, node: number, destination?: ReadonlyMap<string, string>): string {
  const [from, to, keepsReferences] = [Math.max(node, 1), tree.end(node), tree.undecoded !== undefined];
  if (destination === undefined) return write(tree, from, to, keepsReferences, Infinity, inheritedDeclarations);
  // The serialiser declares each prefix that it has not seen, so it is first shown those of the destination.
  const xml = new Serializer(OPTIONS, TRAITS);
  xml.startElement("destination", { attributes: asDeclarations(destination) });
  xml.text("");
  xml.take();
  return write(
    tree,
    from,
    to,
    keepsReferences,
    Infinity,
    (_, element) => declarationsFor(tree, element, destination),
    xml,
  );
}

/** The XML of an element or a document, cut off with `…` after about `length` characters. */
export function startOfXml(tree: Tree, node: number, length: number): string {
  const xml = write(tree, Math.max(node, 1), tree.end(node), false, length);
  return xml.length > length ? `${xml.slice(0, pieceEnd(xml, 0, length))}…` : xml;
}

/** The node's children as raw XML. For a node that can have none, it is the node's string-value as XML text. */
export function innerXml(tree: Tree, node: number, most = Infinity): string {
  const keepsReferences = tree.undecoded !== undefined;
  if (tree.kind(node) <= ELEMENT_NODE) return write(tree, tree.content(node), tree.end(node), keepsReferences, most);
  if (tree.kind(node) === TEXT_NODE) return outerXml(tree, node);
  const text = new Escaper(OPTIONS, "UTF-8", "1.0", TRAITS.controls).text(tree.text(node));
  return keepsReferences ? withReferences(text) : text;
}

/** Writes a run of siblings. It may stop once it has more than `most` characters. */
function write(
  tree: Tree,
  from: number,
  to: number,
  keepsReferences: boolean,
  most = Infinity,
  declare: Declare = carriedDeclarations,
  xml = new Serializer(OPTIONS, TRAITS),
): string {
  const ends: number[] = [];
  const take = (): string => detach(keepsReferences ? withReferences(xml.take()) : xml.take());
  let done = "";
  for (let node = from; node < to;) {
    const kind = tree.kind(node);
    if (kind === ELEMENT_NODE) {
      startElement(xml, tree, node, ends.length === 0 ? declare(tree, node) : {});
      ends.push(tree.end(node));
    } else if (kind === TEXT_NODE) {
      const text = tree.text(node);
      let start = 0;
      // The output is cut after each `&` that starts no reference, so that it is not mistaken for one.
      for (const index of keepsReferences && tree.undecoded!.literalAmpersands.get(node) || NO_INDEXES) {
        xml.text(text.slice(start, start = index + 1));
        done = joined(done, take());
      }
      xml.text(start === 0 ? text : text.slice(start));
    } else if (kind === COMMENT_NODE) xml.comment(literalOf(tree, node));
    else if (kind === INSTRUCTION_NODE) xml.instruction(tree.name(node).qname, literalOf(tree, node));
    node = tree.content(node);
    for (; ends.length > 0 && ends[ends.length - 1] === node; ends.pop()) xml.endElement(true);
    // A character takes at most three bytes.
    if (done.length + xml.length / 3 > most) break;
    if (xml.length >= PIECE_LENGTH) done = joined(done, take());
  }
  return joined(done, take());
}

function withReferences(xml: string): string {
  return xml.replace(ESCAPED_REFERENCE, (whole, name) => name ? `&${name};` : whole);
}

/**
 * The text of a comment or an instruction. An entity can bring a carriage return into one, but no reference can stand
 * there, so it is written as the line feed that a reader would make of it.
 */
function literalOf(tree: Tree, node: number): string {
  return normaliseLineEnds(tree.text(node));
}

/** Passes each name's URI too, since a tree built from events may lack the ancestors that declared its prefixes. */
function startElement(xml: Serializer, tree: Tree, element: number, attributes: Attributes): void {
  let mayHoldReference = tree.undecoded !== undefined;
  for (let node = element + 1, end = tree.content(element); node < end; node++) {
    const { qname, uri } = tree.name(node);
    const value = tree.text(node);
    mayHoldReference ||= tree.kind(node) === DECLARATION && value.includes("&");
    setOwn(attributes, qname, uri === "" || tree.kind(node) !== ATTRIBUTE_NODE ? value : { value, uri });
  }
  if (mayHoldReference) resolveDeclarations(tree, element, attributes);
  const { qname, uri } = tree.name(element);
  xml.startElement(qname, { attributes, uri: uri || undefined });
}

/**
 * With `autoDecodeEntities: false`, the value of an `xmlns` attribute keeps its references, while the names that use it
 * have the decoded URI. This puts the decoded URI into the declaration, so that the two agree.
 */
function resolveDeclarations(tree: Tree, element: number, attributes: Attributes): void {
  for (const node of [element, ...tree.attributes(element)]) {
    const { prefix, uri } = tree.name(node);
    if (uri !== "" && declarationName(prefix) in attributes) attributes[declarationName(prefix)] = uri;
  }
}
