/** The library's advice names its options; the user of the command needs the flags. */
import { type Advice, messageOf, reword, word } from "../../syntax/advice.ts";

/** By option, or by an option and its value. */
const FLAGS: Readonly<Record<string, string>> = {
  "arrays": "--array",
  "attributePrefix": "--attribute-prefix",
  "attributesKey": "--attributes-key",
  "documentMode fragment": "--fragment",
  "documentMode sequence": "--sequence",
  "encoding": "--encoding",
  "includeDeclaration": "--declaration",
  "invalidCharacters": "--forbidden-characters",
  "invalidCharacters keep": "--invalid-characters keep",
  "lenient": "--lenient",
  "maxAttributes": "--max-attributes",
  "maxDepth": "--max-depth",
  "maxEntityExpansion": "--max-entity-expansion",
  "maxTokenLength": "--max-token-length",
  "maxWaitingItems": "--max-waiting-items",
  "optional": "--optional",
  "raw": "--raw",
  "stripPrefixes": "--strip-prefixes",
  "textKey": "--text-key",
};

/** The cause and advice of an error, a warning or an issue. Advice about an option that has no flag is left out. */
export function inFlags(report: { readonly message: string }): string {
  return word(reword(messageOf(report), withFlag));
}

function withFlag({ before = "", option, value, after = "" }: Advice): string {
  if (option === "namespaces") return "; declare it with --ns";
  const flag = FLAGS[value ? `${option} ${value}` : option];
  return flag ? before + flag + after : "";
}
