/** What edits must know of the XML declaration and the DOCTYPE. */

import type { Declaration } from "../../syntax/markup.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import type { AttributeRules } from "../../tokenizer/state.ts";
import { DECLARATION, type Tape } from "../../tokenizer/tape.ts";
import { XmlEditError } from "../error.ts";

export interface Prolog {
  declaration: Declaration | undefined;
  /** The first XML declaration and DOCTYPE, as written. Inserted XML is parsed with this text in front of it. */
  text: string;
  rules: ReadonlyMap<string, AttributeRules> | undefined;
}

/** Takes the token of an XML declaration or a DOCTYPE. */
export function noteProlog(prolog: Prolog, { tape, settings, state }: TapeReader, token: number): void {
  const [from, to] = [tape.startOf(token), tape.endOf(token)];
  const isDeclaration = tape.kind(token) === DECLARATION;
  if (isDeclaration) prolog.declaration ??= tape.declaration;
  else if (settings.sequence && tape.doctype!.internalSubset) {
    throw new XmlEditError("invalid_xml", "Cannot edit a sequence of documents in which one has an internal subset");
  }
  // A DOCTYPE whose internal subset `lenient` has skipped is left out of `prolog.text`: it declares nothing, and
  // would fail the strict parsing of inserted XML.
  const counts = isDeclaration ? prolog.text === "" : !settings.sequence && isWhole(tape, to);
  if (counts) prolog.text += tape.text.slice(from, to);
  prolog.rules = state.attributeRules;
}

/** Whether the DOCTYPE that ends at `to` has no subset, or one that was read. */
function isWhole({ doctype, text }: Tape, to: number): boolean {
  return doctype!.internalSubset !== undefined || !text.slice(0, to - 1).trimEnd().endsWith("]");
}
