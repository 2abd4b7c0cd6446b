/** `xs.object()`: an object that also keeps `xsi:type` attributes, and on request the order of its children. */

import { isQName, trimSpace } from "../../syntax/chars.ts";
import { Invalid } from "../issues.ts";
import { type Definition, definitionFor } from "../schema/definition.ts";
import type { XsObjectOptions } from "../schema/options.ts";
import { describeSelector, resolve } from "../schema/resolve.ts";
import { addInOrder } from "../write/program.ts";
import { cannotPlace } from "../write/scope.ts";
import { arrayKind } from "./array.ts";
import { choiceKind } from "./choice/mod.ts";
import type { Data, Extra } from "./extra.ts";
import type { Kind, Part } from "./kind.ts";
import { type Fields, objectKind, planObject } from "./object.ts";
import { stringKind } from "./string.ts";
import { childTypes, ownType } from "./xsi_types.ts";

export function complexTypeKind(fields: Fields, { keepOrder, type }: XsObjectOptions): Kind {
  const kind = objectKind(fields);
  const extras = [
    keepOrder ? orderOfChildren(fields) : undefined,
    type === undefined ? undefined : ownType(type, fields),
    childTypes(fields),
  ].filter((extra) => extra !== undefined);
  const definitions = extras.flatMap((extra) => extra.definitions);
  return {
    ...kind,
    parts: [...kind.parts, ...definitions.map((definition): Part => ({ role: "content", definition }))],
    assembler(namespaces) {
      const plain = kind.assembler(namespaces);
      return {
        sound(results) {
          let object = plain.sound(results) as Data | Invalid;
          let isPlain = true;
          for (let i = fields.length; i < results.length; i++) isPlain &&= results[i] === undefined;
          if (isPlain) return object;
          for (let i = 0, at = fields.length; i < extras.length; at += extras[i++].definitions.length) {
            object = extras[i].add(object as Data, results, at, namespaces);
            if (object instanceof Invalid) break;
          }
          return object;
        },
        faulty: (results) => plain.faulty(results),
      };
    },
    plan(planner, object, collector, scope) {
      const element = planObject(planner, object, collector, scope, extras.flatMap(({ key }) => key ?? []));
      if (!element) return;
      const steps = extras.map((extra) => extra.plan(element, scope.layout.size++, scope, planner.dialect.namespaces));
      const checkKeys = collector.collectMore;
      collector.collectMore = (data, slots, streamed) =>
        steps.reduce<Invalid | undefined>((fault, step) => fault ?? step(data, slots), undefined) ??
          checkKeys?.(data, slots, streamed);
    },
  };
}

/** The keys follow the order of the children, and the children that of the keys. */
function orderOfChildren(fields: Fields): Extra {
  const keysByName = new Map<string, string>();
  let names: Definition | undefined;
  /** A field may be lazy, so the names of its children are not known until first use. */
  function namesOfChildren(): Definition {
    for (const [key, field] of fields) {
      const selector = describeSelector(resolve(field, key), { role: "field", key }, true);
      for (const name of selector.split("|").map(trimSpace).filter(isQName)) keysByName.set(name, key);
    }
    const all = [...keysByName.keys()];
    const unused = definitionFor(stringKind(), "local-name()");
    const byName = choiceKind(new Map([...all, "*"].map((name) => [name, unused])), undefined);
    return definitionFor(arrayKind(definitionFor(byName)), all.join("|") || "*[0]");
  }
  return {
    definitions: [definitionFor({ shape: "lazy", get: () => names ??= namesOfChildren() })],
    add: (object, results, at) => ({
      ...Object.fromEntries((results[at] as { kind: string }[]).map(({ kind }) => [keysByName.get(kind)])),
      ...object,
    }),
    plan(element, slot, scope) {
      const depth = scope.keys.length;
      if (new Set(element.content.map(({ keys }) => keys[depth])).size < element.content.length) {
        throw cannotPlace(scope, "with keepOrder, each field must be one child or one list");
      }
      element.addChildren = (program) => addInOrder(element, slot, depth, program);
      // A default is written even if the data lacks its key.
      return (data, slots) =>
        void (slots[slot] = [...new Set([...Object.keys(data), ...fields.map(([key]) => key)])].reverse());
    },
  };
}
