/** `x.raw()`: the content of an element as XML. It is checked in `write/raw.ts`, where the namespaces are known. */

import { wrongType } from "../issues.ts";
import type { ScalarRules } from "./rules.ts";

/** `outer` includes the element's own tags. It is for the command-line tool, which prints whole nodes. */
export const raw: ScalarRules<{ readonly kind: "raw"; readonly outer?: boolean }> = {
  shape: "scalar",
  codec: ({ outer }) => ({
    read: (xml) => xml,
    write: (value) => typeof value === "string" ? value : wrongType("a string", value),
    isEmpty: (xml) => xml === "",
    isXml: true,
    isOuterXml: outer,
    ignoresNil: outer,
  }),
};
