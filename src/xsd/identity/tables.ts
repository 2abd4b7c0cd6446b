/** The values of keys, and the references to them: Part 1, sections 3.11.4 and 3.11.5. */
import { quote } from "../../syntax/fault.ts";
import { detach } from "../../syntax/text_builder.ts";
import type { IdentityConstraint, Value } from "../components.ts";
import { listOf, type QName, showName } from "../qnames.ts";
import { keyOf } from "../simple/values.ts";
import type { ElementFrame, Spot } from "../validate/frames.ts";
import type { Issues } from "../validate/issues.ts";
import { namesSelectedBy } from "./selection.ts";

/** For each value, the line of the element that has it. */
type Table = Map<string, number>;

/** An identity constraint at one open element that has it. */
export interface Scope {
  readonly constraint: IdentityConstraint;
  readonly frame: ElementFrame;
  /** The names of the elements that the constraint can select or take a field from; undefined for any name. */
  readonly names: ReadonlySet<QName> | undefined;
  readonly table: Table;
  /** For a keyref, the references that have matched no key so far. */
  readonly references: { key: string; texts: string[]; spot: Spot }[];
}

/**
 * The values of a key that an element gets from its children. A value that comes from two children is a conflict, and
 * no keyref can refer to it.
 */
interface Inherited {
  table: Table;
  readonly conflicts: Set<string>;
}

const selectedNames = new WeakMap<IdentityConstraint, Scope["names"]>();

export class Tables {
  /** From the outermost. */
  readonly scopes: Scope[] = [];
  readonly #issues: Issues;
  /** By depth. Values pass upwards only while a keyref further out may need them. */
  readonly #inherited: (Map<IdentityConstraint, Inherited> | undefined)[] = [];

  constructor(issues: Issues) {
    this.#issues = issues;
  }

  open(constraint: IdentityConstraint, frame: ElementFrame): void {
    if (!selectedNames.has(constraint)) selectedNames.set(constraint, namesSelectedBy(constraint));
    this.scopes.push({ constraint, frame, names: selectedNames.get(constraint), table: new Map(), references: [] });
  }

  /** Takes the values of the fields of the element `frame`. */
  add(scope: Scope, values: readonly Value[], frame: ElementFrame): void {
    const { constraint, table } = scope;
    const key = detach(values.length === 1 ? keyOf(values[0]) : values.map(keyOf).join("\0"));
    if (constraint.kind === "keyref") {
      if (this.#scopeAt(scope.frame, constraint.key!)?.table.has(key)) return;
      scope.references.push({ key, texts: values.map(({ text }) => detach(text)), spot: this.#issues.spotOf(frame) });
      return;
    }
    const line = table.get(key);
    if (line === undefined) return void table.set(key, this.#issues.positionOf(frame).line);
    this.#issues.add("duplicate_key", frame, () => {
      const fields = showFields(constraint, values.map(({ text }) => text));
      const rule = `the xs:${constraint.kind} ${showName(constraint.name)} allows that once in ${
        quote(scope.frame.qname)
      }`;
      return `The element ${quote(frame.qname)} has ${fields}, as has the one on line ${line}; ${rule}`;
    });
  }

  /** Called when an element ends. Resolves its keyrefs, and passes its key values up if an outer keyref needs them. */
  close(frame: ElementFrame): void {
    const { scopes } = this;
    if (scopes.at(-1)?.frame !== frame && this.#inherited[frame.depth] === undefined) return;
    const ending = scopes.splice(scopes.findLastIndex((scope) => scope.frame !== frame) + 1);
    const tables = this.#tablesAt(frame, ending);
    for (const scope of ending) this.#resolve(scope, tables.get(scope.constraint.key!));
    for (const [key, table] of tables) {
      if (scopes.some(({ constraint }) => constraint.key === key)) this.#passUp(key, table, frame.depth - 1);
    }
  }

  #scopeAt(frame: ElementFrame, constraint: IdentityConstraint): Scope | undefined {
    return this.scopes.find((scope) => scope.frame === frame && scope.constraint === constraint);
  }

  /** All values of each key within an element: its own, and those of its children. */
  #tablesAt({ depth }: ElementFrame, own: readonly Scope[]): Map<IdentityConstraint, Table> {
    const tables = new Map<IdentityConstraint, Table>();
    for (const [key, { table, conflicts }] of this.#inherited[depth] ?? []) {
      for (const value of conflicts) table.delete(value);
      tables.set(key, table);
    }
    this.#inherited[depth] = undefined;
    for (const { constraint, table } of own) tables.set(constraint, merge(table, tables.get(constraint)));
    return tables;
  }

  #passUp(key: IdentityConstraint, table: Table, depth: number): void {
    const byKey = this.#inherited[depth] ??= new Map();
    const known = byKey.get(key);
    if (known === undefined) byKey.set(key, { table, conflicts: new Set() });
    else known.table = merge(known.table, table, known.conflicts);
  }

  #resolve({ constraint, frame, references }: Scope, table: Table | undefined): void {
    for (const { key, texts, spot } of references) {
      if (table?.has(key)) continue;
      this.#issues.addAt("unknown_key", () => spot, () => {
        const target = constraint.key!;
        const expected = `one ${quote(target.selector.source)} with ${showFields(target, texts)} in ${
          quote(frame.qname)
        }`;
        return `The element ${quote(spot.step!.name)} refers to nothing: the xs:keyref ${
          showName(constraint.name)
        } expected ${expected}`;
      });
    }
  }
}

/** Merges the smaller table into the larger, so that no value is moved often. Values in both go into `conflicts`. */
function merge(a: Table, b: Table | undefined, conflicts?: Set<string>): Table {
  if (b === undefined) return a;
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  for (const [value, line] of smaller) if (larger.size === larger.set(value, line).size) conflicts?.add(value);
  return larger;
}

function showFields({ fields }: IdentityConstraint, texts: readonly string[]): string {
  return listOf(fields.map(({ source }, field) => `${source} = ${quote(texts[field])}`), "and");
}
