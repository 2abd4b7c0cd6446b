/** Collects the text of `xs:documentation`, which the validator passes over. */
import { CDATA, END, START, TEXT } from "../tokenizer/tape.ts";
import type { DocumentationReader } from "../xsd/documents/tree_builder.ts";

/** Vocabularies such as UBL keep a record of a dozen codes there, of which only this element is prose. */
const PROSE = /^(?:Definition|Description)$/;

export function documentationReader(): DocumentationReader {
  let text = "";
  let prose: string | undefined;
  /** The depth inside the element of prose, while that is open. */
  let proseDepth = Infinity;
  return (tape, token, depth, open) => {
    const kind = tape.kind(token);
    if (kind === START && prose === undefined && PROSE.test(tape.name(token).localName)) {
      [prose, proseDepth] = ["", depth + 1];
    } else if (kind === TEXT || kind === CDATA) {
      if (depth >= proseDepth) prose += tape.value(token);
      else if (prose === undefined) text += tape.value(token);
    } else if (kind === END && depth === proseDepth) proseDepth = Infinity;
    else if (kind === END && depth === 0) {
      const owner = open.at(-3);
      if (owner !== undefined && open.at(-1)!.kind === "documentation") {
        owner.documentation = `${owner.documentation ?? ""}\n\n${prose ?? text}`;
      }
      [text, prose] = ["", undefined];
    }
  };
}
