/**
 * The namespace prefixes in scope, for values such as an `xs:QName`. The tokenizer's bindings cannot be used, because
 * the tokenizer is already at the end of the tape.
 */
import { quote } from "../../syntax/fault.ts";
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import type { ResolvePrefix } from "../components.ts";
import type { QName } from "../names.ts";

export class Prefixes {
  readonly #uris = new Map([["xml", XML_NAMESPACE]]);
  readonly #hidden: { depth: number; prefix: string; uri: string | undefined }[] = [];

  readonly resolve: ResolvePrefix = (prefix) => this.#uris.get(prefix);

  declare(prefix: string, uri: string, depth: number): void {
    this.#hidden.push({ depth, prefix, uri: this.#uris.get(prefix) });
    this.#uris.set(prefix, uri);
  }

  leave(depth: number): void {
    const hidden = this.#hidden;
    while (hidden.length > 0 && hidden[hidden.length - 1].depth === depth) {
      const { prefix, uri } = hidden.pop()!;
      if (uri === undefined) this.#uris.delete(prefix);
      else this.#uris.set(prefix, uri);
    }
  }

  /** Quotes a name from the schema, with the prefix that the document would use for it here. */
  show({ namespace, local }: QName, isAttribute = false): string {
    if (namespace === "" || (!isAttribute && this.#uris.get("") === namespace)) return quote(local);
    for (const [prefix, uri] of this.#uris) if (uri === namespace && prefix !== "") return quote(`${prefix}:${local}`);
    return quote(local);
  }
}
