/**
 * Looks through an input for the names of an XPath, and for near misses: the same names in another case, with another
 * prefix, or as an attribute in place of an element.
 */
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { ATTRIBUTE, KIND, START, type Tape } from "../../tokenizer/tape.ts";
import { type Expression, type NameTest, operandsOf } from "../../xpath/ast.ts";

export type Namespaces = Readonly<Record<string, string>> | undefined;

/** A name that the expression asks for. */
export interface Wanted {
  readonly test: NameTest;
  readonly kind: typeof START | typeof ATTRIBUTE;
  readonly lowerCase: string;
}

/** `wanted` is an index into the expression's names. */
export type NameFinding =
  | { type: "name"; wanted: number }
  | { type: "near miss"; wanted: number; spelled: string };

export function wantedIn(expression: Expression): Wanted[] {
  const steps = expression.type === "path" ? expression.steps : [];
  const predicates = expression.type === "filter" ? expression.predicates : steps.flatMap((step) => step.predicates);
  const own = steps.flatMap(({ axis, test }): Wanted[] =>
    test.type !== "name" || test.localName === "*" || axis === "namespace"
      ? []
      : [{ test, kind: axis === "attribute" ? ATTRIBUTE : START, lowerCase: test.localName.toLowerCase() }]
  );
  return own.concat([...operandsOf(expression), ...predicates].flatMap(wantedIn));
}

/** Looks through the names of one input, until it has met all that are wanted. */
export class NameWatch {
  readonly #missing: Map<Wanted, { index: number; hasNearMiss: boolean }>;
  readonly #namespaces: Namespaces;
  readonly #tell: (finding: NameFinding) => void;

  constructor(wanted: readonly Wanted[], namespaces: Namespaces, tell: (finding: NameFinding) => void) {
    this.#missing = new Map(wanted.map((each, index) => [each, { index, hasNearMiss: false }]));
    this.#namespaces = namespaces && { ...namespaces, xml: XML_NAMESPACE };
    this.#tell = tell;
  }

  /** Looks no further for the first `count` names. */
  drop(count: number): void {
    for (const [wanted, { index }] of this.#missing) if (index < count) this.#missing.delete(wanted);
  }

  see(tape: Tape): void {
    for (const wanted of this.#missing.keys()) this.#search(tape, wanted);
  }

  #search(tape: Tape, wanted: Wanted): void {
    const { kind, lowerCase, test } = wanted;
    const state = this.#missing.get(wanted)!;
    for (let token = 0; token < tape.end; token += 4) {
      const found = tape.data[token] & KIND;
      if (found !== START && found !== ATTRIBUTE) continue;
      const { localName, declares } = tape.name(token);
      if (localName.length !== test.localName.length || localName.toLowerCase() !== lowerCase) continue;
      if (found === ATTRIBUTE && declares) continue;
      if (found === kind && localName === test.localName && this.#hasPrefixOf(wanted, tape, token)) {
        this.#missing.delete(wanted);
        return this.#tell({ type: "name", wanted: state.index });
      }
      if (state.hasNearMiss) continue;
      state.hasNearMiss = true;
      this.#tell({ type: "near miss", wanted: state.index, spelled: this.#spell(tape, token, kind) });
    }
  }

  #hasPrefixOf({ test: { prefix }, kind }: Wanted, tape: Tape, token: number): boolean {
    if (prefix === "*") return true;
    if (this.#namespaces === undefined) return tape.name(token).prefix === prefix;
    return tape.uri(token) === (prefix === "" && kind === ATTRIBUTE ? "" : this.#namespaces[prefix] ?? "");
  }

  #spell(tape: Tape, token: number, kind: Wanted["kind"]): string {
    const { qname } = tape.name(token);
    const [found, uri] = [tape.data[token] & KIND, tape.uri(token)];
    const name = found === kind ? `"${qname}"` : found === START ? `the element "${qname}"` : `"@${qname}"`;
    if (this.#namespaces === undefined) return name;
    return uri === "" ? `${name} in no namespace` : `${name} in the namespace ${JSON.stringify(uri)}`;
  }
}
