/**
 * Finds where a token starts in the source, such as at the `<!--` of a comment. The tape records only where the value
 * starts, which is all that most readers need.
 */
import { isSpace } from "../syntax/chars.ts";
import type { XmlPosition } from "../syntax/errors.ts";
import type { TapeReader } from "./reader.ts";
import { ATTRIBUTE, CDATA, COMMENT, INSTRUCTION, type Tape } from "./tape.ts";

/**
 * The place of a token of the current tape. For an attribute, `element` is the START token of its tag. A token that
 * comes from an entity is placed at the reference, and a default attribute at its element.
 */
export function startOf(reader: TapeReader, token: number, element: number = token): XmlPosition {
  return reader.positionAt(writtenStart(reader.tape, token, element));
}

function writtenStart(tape: Tape, token: number, element: number): number {
  const { text } = tape;
  const kind = tape.kind(token);
  const start = tape.startOf(token);
  if (kind === ATTRIBUTE) {
    if (start === tape.startOf(element)) return start;
    return beforeSpace(text, text.lastIndexOf("=", start - 1)) - tape.name(token).qname.length;
  }
  // A token of the remaining kinds has a stored value only if it comes from an entity.
  if (tape.isStored(token)) return start;
  if (kind === INSTRUCTION) return beforeSpace(text, start) - tape.name(token).qname.length - "<?".length;
  return start - (kind === COMMENT ? "<!--".length : kind === CDATA ? "<![CDATA[".length : 0);
}

function beforeSpace(text: string, index: number): number {
  while (isSpace(text.charCodeAt(index - 1))) index--;
  return index;
}
