/** `xs.attributes()`: a record of attributes, whose keys say their namespaces. */

import { isNcName } from "../../syntax/chars.ts";
import { XMLNS_NAMESPACE } from "../../syntax/namespaces.ts";
import { expected, type Invalid, join, wrongType } from "../issues.ts";
import { definitionFor } from "../schema/definition.ts";
import { selectorTest } from "../write/raw.ts";
import { cannotPlace } from "../write/scope.ts";
import { StartTag } from "../write/start_tag.ts";
import type { Kind } from "./kind.ts";
import { recordKind } from "./record.ts";
import { stringKind } from "./string.ts";

/** Gives `{uri}name`, or the name alone where it has no namespace. */
const KEY = `concat(substring(concat("{", namespace-uri(), "}"), 1 div boolean(namespace-uri())), local-name())`;

export function attributesKind(): Kind {
  return {
    ...recordKind(KEY, definitionFor(stringKind())),
    plan(planner, { selector }, collector, scope) {
      const { expression, source } = selector!;
      const [step, ...more] = expression.type === "path" && expression.start === "context" ? expression.steps : [];
      if (step?.axis !== "attribute" || more.length > 0) throw cannotPlace(scope, `${source} is not one step with @`);
      const { namespaces } = planner.dialect;
      const selects = selectorTest(step, namespaces);
      const tagSlot = planner.startTagOf(scope.element, scope, StartTag);
      collector.collectMore = (entries, slots) => {
        let faults: Invalid | undefined;
        for (const [key, value] of entries as unknown as [string, unknown][]) {
          const [, uri = "", name] = /^(?:\{(.+)\})?(.*)$/s.exec(key)!;
          const isName = isNcName(name) && key !== "xmlns" && uri !== XMLNS_NAMESPACE;
          if (!isName || !selects(StartTag.withOnly(name, uri))) {
            faults = join(faults, expected("invalid_value", `a name that ${source} selects`, key), key);
          } else if (typeof value !== "string") faults = join(faults, wrongType("a string", value), key);
          else (slots[tagSlot] as StartTag).add(name, uri, value);
        }
        return faults;
      };
    },
  } as Kind;
}
