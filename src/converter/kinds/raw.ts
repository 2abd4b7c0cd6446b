/** `x.raw()`: the content of an element as XML. It is checked in `write/raw.ts`, where the namespaces are known. */

import { withoutTemplate } from "../../syntax/template.ts";
import { wrongType } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

/** `outer` includes the element's own tags. */
export function rawKind(outer = false): ScalarKind {
  return scalarKind("raw", {
    read: (xml) => xml,
    write: (value) => typeof withoutTemplate(value) === "string" ? String(value) : wrongType("a string", value),
    isEmpty: (xml) => xml === "",
    isXml: true,
    isOuterXml: outer,
    ignoresNil: outer,
  });
}
