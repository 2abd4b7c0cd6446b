/** `x.raw()`: the content of an element as XML. It is checked when it is written, where the namespaces are known. */

import { wrongType } from "../issues.ts";
import type { ScalarRules } from "./rules.ts";

/** `outer` is for the command, which prints the node itself. */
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
