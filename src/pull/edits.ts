/** A start event tells its name and its attributes twice. This carries a change of the second telling to the first. */
import type { AttributeInfo, StartElementEvent } from "../syntax/events.ts";
import { setOwn } from "../syntax/records.ts";

type Described = Record<string, AttributeInfo>;

export function joinedName({ prefix, localName }: Pick<StartElementEvent, "prefix" | "localName">): string {
  return prefix ? `${prefix}:${localName}` : localName!;
}

/** `attributes` with whatever distinguishes `now` from `before`. A renamed attribute is given as its description. */
export function editedAttributes(
  attributes: Record<string, string>,
  before: Described,
  now: Described,
): Record<string, string | AttributeInfo> {
  const edited: Record<string, string | AttributeInfo> = { ...attributes };
  for (const key of Object.keys(before)) if (!now[key]) delete edited[key];
  for (const [key, info] of Object.entries(now)) {
    if (!info) continue;
    const old = Object.hasOwn(before, key) ? before[key] : undefined;
    if (!old || joinedName(info) !== key || info.uri !== old.uri) {
      setOwn(edited, key, { ...info, prefix: info.prefix ?? "" });
    } else if (info.value !== old.value) setOwn(edited, key, info.value);
  }
  return edited;
}
