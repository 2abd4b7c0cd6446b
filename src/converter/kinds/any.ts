/** An expression's value just as XPath gives it. No method of `x` makes one: the command and look-backs use it. */

import { wrongType } from "../issues.ts";
import type { ScalarRules } from "./rules.ts";

export const any: ScalarRules<{ readonly kind: "any" }> = {
  shape: "scalar",
  codec: () => ({
    read: (text) => text,
    write: (value) => typeof value === "string" ? value : wrongType("a string", value),
    isEmpty: () => false,
    readComputed: (value) => value,
    isVerbatim: true,
    ignoresNil: true,
  }),
};
