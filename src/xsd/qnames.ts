/** The names that a schema mentions. There is one object for each, so they compare with `===` and serve as map keys. */
import { printable, quote } from "../syntax/fault.ts";
import { XML_NAMESPACE } from "../syntax/namespaces.ts";

export const XSD_NAMESPACE = "http://www.w3.org/2001/XMLSchema";

export interface QName {
  /** `""` for none. */
  readonly namespace: string;
  readonly local: string;
}

/** The names of one namespace. */
export interface Vocabulary {
  readonly id: number;
  readonly names: Map<string, QName>;
  /** Stands for every name in this namespace that the schema does not mention, since all those validate alike. */
  readonly other: QName;
}

export class SchemaNames {
  readonly #vocabularies = new Map<string, Vocabulary>();
  /** Stands for every namespace that the schema does not mention. XML forbids U+0000, so no real namespace clashes. */
  readonly #foreign: Vocabulary = this.addNamespace("\0");

  addNamespace(namespace: string): Vocabulary {
    let vocabulary = this.#vocabularies.get(namespace);
    if (vocabulary === undefined) {
      vocabulary = { id: this.#vocabularies.size, names: new Map(), other: { namespace, local: "" } };
      this.#vocabularies.set(namespace, vocabulary);
    }
    return vocabulary;
  }

  add(namespace: string, local: string): QName {
    const { names, other } = this.addNamespace(namespace);
    let name = names.get(local);
    if (name === undefined) names.set(local, name = { namespace: other.namespace, local });
    return name;
  }

  vocabularyOf(namespace: string): Vocabulary {
    return this.#vocabularies.get(namespace) ?? this.#foreign;
  }

  find(namespace: string, local: string): QName {
    const { names, other } = this.vocabularyOf(namespace);
    return names.get(local) ?? other;
  }
}

/** A name for a message in which its namespace is beside the point. */
export function showName({ namespace, local }: QName): string {
  return quote(namespace === XML_NAMESPACE ? `xml:${local}` : local);
}

/**
 * Shows up to 200 characters in full, where `quote` would cut sooner, since namespaces tend to differ at their ends.
 */
export function showNamespace(namespace: string): string {
  if (namespace === "") return "no namespace";
  return `the namespace ${namespace.length > 200 ? quote(namespace) : `"${printable(namespace)}"`}`;
}

/** `a, b or c`, with at most `most` of the items. */
export function listOf(items: readonly string[], conjunction = "or", most = 12): string {
  const shown = shortened(items, most);
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

export function shortened(items: readonly string[], most: number): string[] {
  return items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : [...items];
}

/** `1 digit`, `2 digits`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Ends the message about a name that is not defined, where documents of its namespace could not be read. */
export function mayBeIn(unread: Iterable<string>): string {
  return `; it may be in ${listOf([...unread].map((location) => `"${printable(location)}"`))}, which could not be read`;
}
