/** The values of keys, and the references to them: Part 1, sections 3.11.4 and 3.11.5. */
import { quote } from "../../syntax/fault.ts";
import { detach } from "../../syntax/text_builder.ts";
import type { IdentityConstraint, Value } from "../components.ts";
import { listOf, type QName, showName } from "../qnames.ts";
import { keyOf } from "../simple/values.ts";
import type { ElementFrame } from "../validate/frames.ts";
import type { Issues } from "../validate/issues.ts";
import { KeyTable } from "./key_table.ts";
import { References } from "./references.ts";
import { namesSelectedBy } from "./selection.ts";

/** An identity constraint at one open element that has it. */
export interface Scope {
  readonly constraint: IdentityConstraint;
  readonly frame: ElementFrame;
  /** The names of the elements that the constraint can select or take a field from; undefined for any name. */
  readonly names: ReadonlySet<QName> | undefined;
  /** For each value, the line of the element that has it. */
  readonly table: KeyTable;
  /** For a keyref, the scope of its key at the same element, if there is one. */
  keyScope: Scope | undefined;
  /** For a keyref, the references that have matched no key so far. */
  readonly references: References | undefined;
}

/**
 * The values of a key that an element gets from its children. A value that comes from two children is a conflict, and
 * no keyref can refer to it.
 */
interface Inherited {
  table: KeyTable;
  readonly conflicts: KeyTable;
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

  open(constraints: readonly IdentityConstraint[], frame: ElementFrame): void {
    const { scopes } = this;
    const first = scopes.length;
    for (const constraint of constraints) {
      if (this.#isCovered(constraint)) continue;
      if (!selectedNames.has(constraint)) selectedNames.set(constraint, namesSelectedBy(constraint));
      const names = selectedNames.get(constraint);
      const references = constraint.key && new References(first + 1);
      scopes.push({ constraint, frame, names, table: new KeyTable(first + 1), keyScope: undefined, references });
    }
    for (let index = first; index < scopes.length; index++) {
      const { key } = scopes[index].constraint;
      if (key !== undefined) scopes[index].keyScope = scopes.slice(first).find(({ constraint }) => constraint === key);
    }
  }

  /** Takes the values of the fields of the element `frame`. */
  add(scope: Scope, values: readonly Value[], frame: ElementFrame): void {
    const { constraint, table } = scope;
    const key = detach(values.length === 1 ? keyOf(values[0]) : values.map(keyOf).join("\0"));
    if (scope.references !== undefined) {
      const keys = scope.keyScope?.table;
      if (keys?.get(key)) return;
      const texts = values.map(({ text }) => detach(text));
      return scope.references.add({ key, spot: this.#issues.spotOf(frame), texts }, keys);
    }
    const line = table.add(key, this.#issues.positionOf(frame).line);
    if (line === undefined) return;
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
    if (this.#inherited[frame.depth] === undefined && !ending.some((scope) => isLinked(scope.constraint))) return;
    const tables = this.#tablesAt(frame, ending);
    for (const scope of ending) this.#resolve(scope, tables.get(scope.constraint.key!));
    for (const [key, table] of tables) {
      if (scopes.some(({ constraint }) => constraint.key === key)) this.#passUp(key, table, frame.depth - 1);
    }
  }

  /** An outer element has the same constraint and selects all that this one would, so it finds the same faults. */
  #isCovered(constraint: IdentityConstraint): boolean {
    if (isLinked(constraint)) return false;
    return constraint.selector.paths.every(({ anyDepth }) => anyDepth) &&
      this.scopes.some((scope) => scope.constraint === constraint);
  }

  /** All values of each key within an element: its own, and those of its children. */
  #tablesAt({ depth }: ElementFrame, own: readonly Scope[]): Map<IdentityConstraint, KeyTable> {
    const tables = new Map<IdentityConstraint, KeyTable>();
    for (const [key, { table, conflicts }] of this.#inherited[depth] ?? []) {
      for (const [value] of conflicts) table.delete(value);
      tables.set(key, table);
    }
    this.#inherited[depth] = undefined;
    for (const { constraint, table } of own) tables.set(constraint, merge(table, tables.get(constraint)));
    return tables;
  }

  #passUp(key: IdentityConstraint, table: KeyTable, depth: number): void {
    const byKey = this.#inherited[depth] ??= new Map();
    const known = byKey.get(key);
    if (known === undefined) byKey.set(key, { table, conflicts: new KeyTable() });
    else known.table = merge(known.table, table, known.conflicts);
  }

  #resolve({ constraint, frame, references }: Scope, table: KeyTable | undefined): void {
    for (const { spot, texts } of references?.unresolved(table) ?? []) {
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

/** Whether it is a keyref, or the key of one. */
function isLinked(constraint: IdentityConstraint): boolean {
  return constraint.kind === "keyref" || constraint.referredTo === true;
}

/** Merges the smaller table into the larger, so that no value is moved often. Values in both go into `conflicts`. */
function merge(a: KeyTable, b: KeyTable | undefined, conflicts?: KeyTable): KeyTable {
  if (b === undefined) return a;
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  for (const [value, line] of smaller) if (larger.add(value, line) !== undefined) conflicts?.add(value, line);
  return larger;
}

function showFields({ fields }: IdentityConstraint, texts: readonly string[]): string {
  return listOf(fields.map(({ source }, field) => `${source} = ${quote(texts[field])}`), "and");
}
