/** Elements with `xsi:nil="true"`, as the tape and the tree show them. */

import { isBlank, trimSpace } from "../../syntax/chars.ts";
import type { LineAndColumn } from "../../syntax/errors.ts";
import { CDATA, END, START, type Tape, TEXT } from "../../tokenizer/tape.ts";
import { ELEMENT_NODE, type Tree } from "../../tree/tree.ts";
import { isXsi, type NodeName } from "../selectors/name_matching.ts";

export class NilTag {
  readonly attributes: readonly { readonly name: NodeName; readonly uri: string }[];
  /** It holds no element, and no text but white space. */
  isEmpty = true;
  /** Where the tag starts, if null may lose something of the element. */
  place: LineAndColumn | undefined = undefined;

  constructor(attributes: NilTag["attributes"]) {
    this.attributes = attributes;
  }
}

function isTrue(text: string): boolean {
  return trimSpace(text) === "true" || trimSpace(text) === "1";
}

/** The first attribute with the local name `nil` after `token`, or else `content`, where the attributes end. */
export function nilAttribute(tape: Tape, token: number, content: number): number {
  do token = tape.next(token); while (token < content && tape.name(token).localName !== "nil");
  return token;
}

/** For the start tag at `token`, whose attributes end at `content`. `settleEmptiness` has yet to be called. */
export function nilOnTape(tape: Tape, token: number, content: number): NilTag | undefined {
  let at = token;
  do at = nilAttribute(tape, at, content); while (at < content && !isXsi(tape.name(at), tape.uri(at), "nil"));
  if (at === content || !isTrue(tape.view(at))) return undefined;
  const attributes = tape.attributes(token).filter((each) => !tape.name(each).declares)
    .map((each) => ({ name: tape.name(each), uri: tape.uri(each) }));
  return new NilTag(attributes);
}

/**
 * Sets `tag.isEmpty` by looking ahead through the element's content. Gives false if the tape ends too soon to tell;
 * then call it again with the next tape.
 */
export function settleEmptiness(tag: NilTag, tape: Tape, from: number): boolean {
  for (let token = from; token < tape.end; token = tape.next(token)) {
    const kind = tape.kind(token);
    if (kind === END) return true;
    if (kind === START || ((kind === TEXT || kind === CDATA) && !isBlank(tape.view(token)))) {
      tag.isEmpty = false;
      return true;
    }
  }
  return false;
}

export function nilInTree(tree: Tree, node: number): NilTag | undefined {
  if (tree.kind(node) !== ELEMENT_NODE || tree.content(node) === node + 1) return undefined;
  const nodes = tree.attributes(node);
  const nil = nodes.find((each) => isXsi(tree.name(each), tree.name(each).uri, "nil"));
  if (nil === undefined || !isTrue(tree.text(nil))) return undefined;
  const tag = new NilTag(nodes.map((each) => ({ name: tree.name(each), uri: tree.name(each).uri })));
  tag.isEmpty = !tree.children(node).some((child) => tree.kind(child) === ELEMENT_NODE) && isBlank(tree.text(node));
  tag.place = tree.tagStart(node);
  return tag;
}
