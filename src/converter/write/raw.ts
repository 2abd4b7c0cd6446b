/** Checks the text of an `x.raw()` before it goes out unescaped. */

import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { decodeSimple } from "../../syntax/references.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import { KIND, START, type Tape } from "../../tokenizer/tape.ts";
import { type Invalid, invalid } from "../issues.ts";

/** Gives the URI, as the output spells it, of a prefix that is declared around the text. */
type UriOf = (prefix: string) => string | undefined;

export function checkRaw(xml: string, uriOf: UriOf, refersToControls: boolean): Invalid | undefined {
  const declaration = refersToControls ? '<?xml version="1.1"?>' : "";
  const reader = new TapeReader(`${declaration}<raw>${xml}</raw>`, { maxDepth: Infinity }, { unboundPrefixes: true });
  try {
    while (reader.next()) {
      const { tape } = reader;
      for (let token = 0; token < tape.end; token += 4) {
        const cause = (tape.data[token] & KIND) === START ? checkPrefixes(tape, token, uriOf) : undefined;
        if (cause !== undefined) return invalid("invalid_xml", `The raw XML ${cause}`);
      }
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) throw error;
    return invalid("invalid_xml", `The raw XML is not well-formed: ${withoutAdvice(messageOf(error))}`, error);
  } finally {
    reader.close();
  }
}

/** The tokenizer has not seen the declarations around the text, so it could not check this itself. */
function checkPrefixes(tape: Tape, start: number, uriOf: UriOf): string | undefined {
  let seen: Set<string> | undefined;
  for (let token = start, left = tape.data[start + 3]; left >= 0; token += 4, left--) {
    const { prefix, localName, qname, declares } = tape.name(token);
    if (prefix === "" || declares) continue;
    const uri = tape.uri(token) || decodeSimple(uriOf(prefix) ?? "");
    if (uri === "") return `uses the prefix "${prefix}", which is not declared`;
    if (token === start) continue;
    if (seen?.has(`${localName} ${uri}`)) return `has the attribute "${qname}" twice, under two prefixes`;
    (seen ??= new Set()).add(`${localName} ${uri}`);
  }
  return undefined;
}
