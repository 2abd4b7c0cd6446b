/** The flags that `json` and `from-json` share. */
import { shapeOf } from "../../../objects/shape.ts";
import type { ToObjectOptions } from "../../../objects/types.ts";
import { inFlags } from "../../arguments/flag_names.ts";
import type { Options } from "../../arguments/flags.ts";
import type { Request } from "../../arguments/request.ts";
import { UsageError } from "../../errors.ts";

export const SHAPE_OPTIONS: Options = {
  "array": { value: "NAME", help: "an element name or /path that is always an array; may be repeated" },
  "all-arrays": { help: "every element but the root is an array" },
  "attribute-prefix": { value: "TEXT", help: "what stands before an attribute's name (default @)" },
  "attributes-key": { value: "KEY", help: "group the attributes under this key" },
  "text-key": { value: "KEY", help: "the key of an element's own text (default #text)" },
  "ignore-attributes": { help: "leave out all attributes" },
  "strip-prefixes": { help: "local names, and no xmlns declarations" },
  "trim": { help: "take white space off both ends of each value" },
  "raw": { value: "NAME", help: "an element name or /path whose text is its inner XML; may be repeated" },
};

export function shapeOptionsOf(request: Request): ToObjectOptions {
  request.allowOneOf("array", "all-arrays");
  request.allowOneOf("attribute-prefix", "attributes-key");
  const options = {
    arrays: request.has("array") ? request.values("array") : request.has("all-arrays"),
    attributePrefix: request.value("attribute-prefix"),
    attributesKey: request.value("attributes-key"),
    textKey: request.value("text-key"),
    ignoreAttributes: request.has("ignore-attributes"),
    stripPrefixes: request.has("strip-prefixes"),
    trimText: request.has("trim"),
    raw: request.has("raw") ? request.values("raw") : undefined,
    namespaces: request.namespaces,
  };
  try {
    shapeOf(options);
  } catch (error) {
    throw error instanceof TypeError ? new UsageError(inFlags(error)) : error;
  }
  return options;
}
