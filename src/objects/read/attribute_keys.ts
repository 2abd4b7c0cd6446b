/**
 * Caches the object keys of attributes, such as `@id`. Joining the prefix and the name anew for each attribute would
 * take longer than all the other work.
 */
import { asKey } from "../../syntax/records.ts";
import type { Name } from "../../tokenizer/interned_names.ts";

export class AttributeKeys {
  readonly prefix: string;
  readonly stripPrefixes: boolean;
  /** By name id. Readers may have different tables of names, so each use checks that the name is the same. */
  readonly #known: ({ name: Name; key: string } | undefined)[] = [];

  constructor(prefix: string, stripPrefixes: boolean) {
    this.prefix = prefix;
    this.stripPrefixes = stripPrefixes;
  }

  of(name: Name): string {
    const known = name.id >= 0 && name.id < this.#known.length ? this.#known[name.id] : undefined;
    return known !== undefined && known.name === name ? known.key : this.#learn(name);
  }

  #learn(name: Name): string {
    const joined = this.prefix + (this.stripPrefixes ? name.localName : name.qname);
    if (name.id < 0) return joined;
    while (this.#known.length <= name.id) this.#known.push(undefined);
    return (this.#known[name.id] = { name, key: asKey(joined) }).key;
  }
}

let latest: AttributeKeys | undefined;

/** The cache is kept from one call to the next, so that a small document finds its keys ready. */
export function attributeKeysFor(prefix: string, stripPrefixes: boolean): AttributeKeys {
  if (latest?.prefix !== prefix || latest.stripPrefixes !== stripPrefixes) {
    latest = new AttributeKeys(prefix, stripPrefixes);
  }
  return latest;
}
