/** Checks the text of an `x.raw()` before it goes out unescaped. */

import { prefixCheck, readSnippet } from "../../reading/snippet.ts";
import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import { decodeSimple } from "../../syntax/references.ts";
import type { Serializer } from "../../writer/serializer.ts";
import { type Invalid, invalid } from "../issues.ts";

export function checkRaw(text: string, xml: Serializer): Invalid | undefined {
  const prolog = xml.refersToControls ? '<?xml version="1.1"?>' : "";
  // The serialiser gives a URI as the output spells it.
  const checkTag = prefixCheck((prefix) => decodeSimple(xml.uriOf(prefix) ?? ""));
  const error = readSnippet(text, { prolog, checkTag });
  return error && invalid("invalid_xml", `The raw XML is not well-formed: ${withoutAdvice(messageOf(error))}`, error);
}
