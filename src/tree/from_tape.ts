/** Turns the tokenizer's tokens into nodes. */

import type { TapeReader } from "../tokenizer/reader.ts";
import * as token from "../tokenizer/tape.ts";
import type { Draft } from "./draft.ts";
import { ATTRIBUTE_NODE, COMMENT_NODE, DECLARATION, ELEMENT_NODE, INSTRUCTION_NODE, TEXT_NODE } from "./layout.ts";
import { ESCAPED, FROM, KIND, NAME_SHIFT, NONE, TO, WIDTH } from "./layout.ts";
import type { TreeNames } from "./tree_names.ts";

export function addTokens(draft: Draft, names: TreeNames, reader: TapeReader, from: number, to: number): void {
  const { tape } = reader;
  draft.reserve((to - from) >> 2);
  // A token with any bit of `stored` has its value copied, and does not point into the window. Every token has a bit of
  // `KIND`, so that mask copies them all.
  let stored = reader.settings.decode ? token.STORED : token.STORED | token.ESCAPED;
  if (!draft.useWindow(tape.text)) stored = token.KIND;
  if (!reader.settings.decode) draft.undecoded ??= { literalAmpersands: new Map() };
  for (let i = from; (i = addPlain(draft, names, tape, i, to, stored)) < to; i += 4) {
    addUnusual(draft, names, reader, i, stored);
  }
}

/** Adds tags, and attributes and text that point into the window. Gives the first token that is none of these. */
function addPlain(draft: Draft, names: TreeNames, tape: token.Tape, from: number, to: number, stored: number): number {
  const { data } = tape;
  const { nodes, open } = draft;
  // Nearly every token passes through here, so the draft's state is kept in locals and its methods are inlined.
  let { size, text } = draft;
  let i = from;
  for (; i < to; i += 4) {
    const word = data[i];
    const kind = word & token.KIND;
    const at = size * WIDTH;
    if (kind === token.END) {
      nodes[open.pop()! * WIDTH + TO] = size;
      text = NONE;
      continue;
    }
    if (kind === token.START) {
      nodes[at] = names.indexOf(tape.name(i), tape.uri(i)) << NAME_SHIFT | ELEMENT_NODE;
      nodes[at + FROM] = size + 1 + data[i + 3];
      open.push(size++);
      continue;
    }
    if ((word & stored) !== 0) break;
    const escaped = word & token.ESCAPED ? ESCAPED : 0;
    if (kind === token.ATTRIBUTE) nodes[at] = attributeTag(names, tape, i) | escaped;
    else if (kind === token.TEXT && text !== size - 1 && data[i + 2] < data[i + 3]) {
      nodes[at] = TEXT_NODE | escaped;
      text = size;
    } else break;
    nodes[at + FROM] = data[i + 2];
    nodes[at + TO] = data[i + 3];
    size++;
  }
  draft.size = size;
  draft.text = text;
  return i;
}

function addUnusual(draft: Draft, names: TreeNames, reader: TapeReader, i: number, stored: number): void {
  const { tape } = reader;
  const { data } = tape;
  const inWindow = (data[i] & (stored | token.ESCAPED)) === 0;
  let tag: number;
  switch (data[i] & token.KIND) {
    case token.ATTRIBUTE:
      tag = attributeTag(names, tape, i);
      break;
    case token.TEXT:
    case token.CDATA:
      if (inWindow && !draft.undecoded && draft.text !== draft.size - 1 && data[i + 2] < data[i + 3]) {
        draft.text = draft.size;
        tag = TEXT_NODE;
        break;
      }
      if (!draft.addText(tape.view(i))) throw reader.tooLong(i);
      if (draft.undecoded && tape.kind(i) === token.CDATA) draft.noteCdata(tape.view(i), draft.undecoded);
      return;
    case token.COMMENT:
      tag = COMMENT_NODE;
      break;
    case token.INSTRUCTION:
      tag = names.indexOf(tape.name(i), "") << NAME_SHIFT | INSTRUCTION_NODE;
      break;
    default:
      return;
  }
  if (inWindow) draft.add(tag, data[i + 2], data[i + 3]);
  else draft.addStored(tag, tape.view(i));
}

function attributeTag(names: TreeNames, tape: token.Tape, i: number): number {
  const name = tape.name(i);
  return names.indexOf(name, tape.uri(i)) << NAME_SHIFT | (name.declares ? DECLARATION : ATTRIBUTE_NODE);
}

/** Records where each start tag among the tokens begins. Their elements are found from `node` on, in order. */
export function noteLines({ nodes, lines }: Draft, reader: TapeReader, from: number, to: number, node: number): void {
  for (let i = from; i < to; i += 4) {
    if ((reader.tape.data[i] & token.KIND) !== token.START) continue;
    while ((nodes[node * WIDTH] & KIND) !== ELEMENT_NODE) node++;
    const { line, column } = reader.positionOf(i);
    lines![2 * node] = line;
    lines![2 * node++ + 1] = column;
  }
}
