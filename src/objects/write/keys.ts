/** Works out what each key of an object stands for, once for each distinct key. */
import { asKey } from "../../syntax/records.ts";
import type { Shape } from "../shape.ts";

export interface Key {
  readonly key: string;
  /** A `"group"` is the key `attributesKey`. */
  readonly role: "child" | "text" | "attribute" | "group";
  /** The name of the child or attribute. */
  readonly name: string;
  /** The key is an attribute whose name starts with `xmlns`, so it may be a namespace declaration. */
  readonly declares: boolean;
  /**
   * The key that followed this one last time. Records tend to repeat their order of keys, so this saves most look-ups.
   */
  next: Key | undefined;
}

/** These bound the memory of keys that never repeat. */
const CAPACITY = 4096;
const LONGEST_KEPT = 128;

export class Keys {
  readonly #classify: (key: string) => [role: Key["role"], name: string];
  readonly #known = new Map<string, Key>();
  #last: Key | undefined = undefined;

  constructor(classify: (key: string) => [role: Key["role"], name: string]) {
    this.#classify = classify;
  }

  get(key: string): Key {
    const guess = this.#last?.next;
    return guess !== undefined && guess.key === key ? this.#last = guess : this.#find(key);
  }

  #find(key: string): Key {
    let found = this.#known.get(key);
    if (found === undefined) {
      const [role, name] = this.#classify(key);
      found = { key, role, name, declares: role === "attribute" && name.startsWith("xmlns"), next: undefined };
      if (key.length > LONGEST_KEPT) return found;
      if (this.#known.size === CAPACITY) this.#known.clear();
      this.#known.set(key, found);
    }
    if (this.#last !== undefined) this.#last.next = found;
    return this.#last = found;
  }
}

let latest: { readonly shape: Shape; readonly keys: Keys } | undefined;
let grouped: Keys | undefined;

/**
 * The keys of objects that stand for elements. They are kept between calls, so that a small object finds them ready.
 */
export function elementKeys(shape: Shape): Keys {
  const { textKey, attributesKey, attributePrefix: prefix } = shape;
  const known = latest?.shape;
  if (known?.textKey === textKey && known.attributesKey === attributesKey && known.attributePrefix === prefix) {
    return latest!.keys;
  }
  const keys = new Keys((key) => {
    if (key === textKey || key === attributesKey) return [key === textKey ? "text" : "group", key];
    // With no prefix, nothing tells an attribute from a child.
    return prefix !== "" && key.startsWith(prefix) ? ["attribute", asKey(key.slice(prefix.length))] : ["child", key];
  });
  latest = { shape, keys };
  return keys;
}

/** The keys of the objects under `attributesKey`. */
export function groupKeys(): Keys {
  return grouped ??= new Keys((key) => ["attribute", key]);
}
