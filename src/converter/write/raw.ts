/** Checks the text of an `x.raw()` before it goes out unescaped. */

import { readSnippet } from "../../reading/snippet.ts";
import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import { decodeSimple } from "../../syntax/references.ts";
import { type Invalid, invalid } from "../issues.ts";

/** Gives the URI, as the output spells it, of a prefix that is declared around the text. */
type UriOf = (prefix: string) => string | undefined;

export function checkRaw(xml: string, uriOf: UriOf, refersToControls: boolean): Invalid | undefined {
  const prolog = refersToControls ? '<?xml version="1.1"?>' : "";
  const error = readSnippet(xml, { prolog, uriOf: (prefix) => decodeSimple(uriOf(prefix) ?? "") });
  return error && invalid("invalid_xml", `The raw XML is not well-formed: ${withoutAdvice(messageOf(error))}`, error);
}
