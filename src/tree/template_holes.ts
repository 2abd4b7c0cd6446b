/** Checks the literal text of an `xml` template, and finds out what kind of place each of its values has. */

import { Prefixes } from "../reading/prefixes.ts";
import { readAllSync } from "../reading/read_all.ts";
import { cannotUse, messageOf, withoutAdvice } from "../syntax/advice.ts";
import { isSpace } from "../syntax/chars.ts";
import { TapeReader } from "../tokenizer/reader.ts";
import { ATTRIBUTE, DECLARATION, END, START, TEXT } from "../tokenizer/tape.ts";

/** Stands for each value. Text may hold it, but no name, reference or other markup can. */
const FILLER = "\uE000";

export type Hole =
  /** `defaultUri` is undefined if the template declares no default namespace there. */
  | { readonly type: "text"; readonly defaultUri: string | undefined }
  /** If the value is all of the attribute, `lead` is the length of what precedes it, with the white space. */
  | { readonly type: "attribute"; readonly name: string; readonly quote: string; readonly lead: number | undefined };

export interface Holes {
  readonly holes: readonly Hole[];
  /** It has an XML declaration or a DOCTYPE. */
  readonly hasProlog: boolean;
}

export function holesOf(strings: readonly string[]): Holes {
  // The space keeps a leading U+FEFF from being skipped, which would shift the offsets. A fragment needs an element.
  const text = strings.join(FILLER).replace(/^\uFEFF/, " ") + "<_/>";
  const places: number[] = [];
  for (const { length } of strings.slice(0, -1)) places.push((places.at(-1) ?? -1) + 1 + length);
  const reader = new TapeReader(text, { documentMode: "fragment", maxDepth: Infinity });
  const { tape } = reader;
  const prefixes = new Prefixes();
  const holes: Hole[] = [];
  let [depth, hasProlog] = [0, false];

  function take(token: number): void {
    const [kind, from] = [tape.kind(token), tape.startOf(token)];
    if (kind === START) prefixes.enter(tape, token, ++depth);
    else if (kind === END) prefixes.leave(depth--);
    hasProlog ||= kind >= DECLARATION;
    const quote = text[from - 1];
    const isAttribute = kind === ATTRIBUTE && text[from] !== "<";
    if (!isAttribute && kind !== TEXT) return;
    const to = text.indexOf(isAttribute ? quote : "<", from);
    while (places[holes.length] >= from && places[holes.length] < to) {
      const name = isAttribute ? tape.name(token).qname : undefined;
      if (name === undefined) holes.push({ type: "text", defaultUri: prefixes.resolve("") });
      else {holes.push({
          type: "attribute",
          name,
          quote,
          lead: to === from + 1 ? from - startOf(text, name, from) : undefined,
        });}
    }
  }

  readAllSync(reader, () => ({
    readTape() {
      for (let token = 0; token < tape.end; token = tape.next(token)) take(token);
    },
    recover(cause) {
      const reason = withoutAdvice(messageOf(cause as Error));
      const rule = places.length > 0 ? "; a value can stand only in text or inside a quoted attribute" : "";
      throw new TypeError(`Cannot use this xml template: ${reason}${rule}`, { cause });
    },
  }));
  if (holes.length === places.length) return { holes, hasProlog };
  throw cannotUse(`value ${holes.length + 1} of an xml template`, "it is not in text or a quoted attribute");
}

/** Where the white space before an attribute starts, given where its value does. */
function startOf(text: string, name: string, value: number): number {
  let at = text.lastIndexOf(name, text.lastIndexOf("=", value - 1) - name.length);
  while (isSpace(text.charCodeAt(at - 1))) at--;
  return at;
}
