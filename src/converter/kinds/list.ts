/** `xs.list()` and `xs.union()`: scalars that pass their text on to other scalars. */

import { cannotMake, cannotUse } from "../../syntax/advice.ts";
import { expected, Invalid, join, joinAll, wrongType } from "../issues.ts";
import { type Definition, isText } from "../schema/definition.ts";
import { applyEffects } from "../schema/effects.ts";
import { resolve } from "../schema/resolve.ts";
import { Collector } from "../write/collector.ts";
import { type Codec, type ScalarKind, scalarKind } from "./scalar.ts";

type Conversion = Pick<Codec, "read" | "write" | "Tag">;

export function listKind(item: Definition): ScalarKind {
  const { read, write, Tag } = conversionOf(item, "xs.list()");
  const checked = (all: unknown[]) => all.some(isInvalid) ? joinAll(all, (index) => index) : undefined;
  return scalarKind("list", {
    read(text, inScope) {
      const items = text.match(/[^\t\n\r ]+/g)?.map((word) => read(word, inScope)) ?? [];
      return checked(items) ?? items;
    },
    write(value, tag) {
      if (!Array.isArray(value)) return wrongType("an array", value);
      const words = Array.from(value, (each) => {
        const word = write(each, tag);
        return isInvalid(word) || /^[^\t\n\r ]+$/.test(word) ? word : expected("invalid_value", "one word", word);
      });
      return checked(words) ?? words.join(" ");
    },
    isEmpty: () => false,
    Tag,
  });
}

export function unionKind(definitions: readonly Definition[]): ScalarKind {
  if (definitions.length === 0) throw cannotMake("a union", "it needs at least one schema");
  const members = definitions.map((member) => conversionOf(member, "xs.union()"));
  /** The first result that is valid, or else the issues of all. */
  function first<T>(attempt: (member: Conversion) => T | Invalid): T | Invalid {
    let faults: Invalid | undefined;
    for (const member of members) {
      const result = attempt(member);
      if (!isInvalid(result)) return result;
      faults = join(faults, result);
    }
    return faults!;
  }
  return scalarKind("union", {
    read: (text, inScope) => first(({ read }) => read(text, inScope)),
    write: (value, tag) => first(({ write }) => write(value, tag)),
    isEmpty: () => false,
    Tag: members.find((member) => member.Tag)?.Tag,
  });
}

/** A scalar's codec, with its effects. */
function conversionOf(given: Definition, method: string): Conversion {
  const definition = resolve(given);
  if (definition.shape !== "scalar" || !isText(definition) || definition.selector) {
    throw cannotUse(`${method} with this schema`, "it needs a scalar with no selector");
  }
  const { codec, effects } = definition;
  const collector = Object.assign(new Collector(definition, undefined, 0), { tagSlot: 1 });
  return {
    read: (text, inScope) => applyEffects(effects, 0, codec.read(text, inScope)),
    write(value, tag) {
      const slots = ["", tag];
      return collector.collect(value, slots, false) ?? slots[0] as string;
    },
    Tag: codec.Tag,
  };
}

function isInvalid(value: unknown): value is Invalid {
  return value instanceof Invalid;
}
