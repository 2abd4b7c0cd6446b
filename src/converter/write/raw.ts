/** Checks the text of an `x.raw()` before it goes out unescaped. */

import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import { ATTRIBUTE, KIND, START } from "../../tokenizer/tape.ts";
import { type Invalid, invalid } from "../issues.ts";

/** `isBound` knows the prefixes that are declared around the text. */
export function checkRaw(xml: string, isBound: (prefix: string) => boolean): Invalid | undefined {
  const reader = new TapeReader(`<raw>${xml}</raw>`, { maxDepth: Infinity }, { unboundPrefixes: true });
  try {
    while (reader.next()) {
      const { tape } = reader;
      for (let i = 0; i < tape.end; i += 4) {
        const kind = tape.data[i] & KIND;
        if (kind !== START && kind !== ATTRIBUTE) continue;
        const { prefix, declares } = tape.name(i);
        if (prefix !== "" && !declares && tape.uri(i) === "" && !isBound(prefix)) {
          return invalid("invalid_xml", `The raw XML uses the prefix "${prefix}", which is not declared`);
        }
      }
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) throw error;
    return invalid("invalid_xml", `The raw XML is not well-formed: ${error.reason}`, error);
  } finally {
    reader.close();
  }
}
