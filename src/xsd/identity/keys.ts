/** Finds the elements and values that identity constraints select, as they stream by: Part 1, section 3.11.4. */
import { LimitReached } from "../../datatypes/limit.ts";
import { quote } from "../../syntax/fault.ts";
import type { ElementDeclaration, IdentityConstraint, SelectionPath, Value } from "../components.ts";
import { type QName, showName } from "../qnames.ts";
import type { ElementFrame } from "../validate/frames.ts";
import type { Issues } from "../validate/issues.ts";
import { passes } from "./selection.ts";
import { type Scope, Tables } from "./tables.ts";

/** An open element that a selector has picked. */
interface Target {
  readonly scope: Scope;
  readonly frame: ElementFrame;
  /** The value of each field; null if the field is an element with `xsi:nil="true"`. */
  readonly values: (Value | null | undefined)[];
  /** It has an issue already, so it is left out of the table. */
  spoilt: boolean;
}

/** A field that waits for the value of the open element at `depth`. */
interface Wait {
  readonly target: Target;
  readonly field: number;
  readonly depth: number;
}

/**
 * Each open target near an element is tried on it, which is quadratic or worse where scopes nest. A
 * run of elements may cost this many tries, and `TRIES_PER_ELEMENT` more for each of them.
 */
const MOST_TRIES = 2_000_000;
const TRIES_PER_ELEMENT = 256;
/** What a new target counts for beyond its first try, since its scope keeps a value. */
const TARGET_TRIES = 3;

export class Keys {
  /** Some open element has an identity constraint, so `leave` must be called for every element that has a frame. */
  active = false;
  readonly #issues: Issues;
  readonly #tables: Tables;
  readonly #targets: Target[] = [];
  readonly #waits: Wait[] = [];
  /** The most levels that a field of any target so far can lie below it. */
  #reach = 0;
  /** The targets before this index are too far out for a field at the element that was entered last. */
  #near = 0;
  #triesLeft = MOST_TRIES;

  constructor(issues: Issues) {
    this.#issues = issues;
    this.#tables = new Tables(issues);
  }

  /** Whether a constraint in scope may select an element of this name, so that `enter` must be called for it. */
  watches(name: QName): boolean {
    for (const { names } of this.#tables.scopes) if (names === undefined || names.has(name)) return true;
    return false;
  }

  enter(frame: ElementFrame, declaration: ElementDeclaration | undefined): void {
    const { scopes } = this.#tables;
    const targets = this.#targets;
    if (declaration !== undefined && declaration.identities.length > 0) this.#open(declaration.identities, frame);
    this.active = scopes.length > 0;
    for (const scope of scopes) {
      if (!selects(scope.constraint.selector.paths, scope.frame, frame, undefined)) continue;
      this.#issues.positionOf(frame);
      this.#triesLeft -= TARGET_TRIES;
      targets.push({ scope, frame, values: [], spoilt: false });
    }
    let near = targets.length;
    while (near > 0 && frame.depth - targets[near - 1].frame.depth <= this.#reach) near--;
    this.#near = near;
    this.#triesLeft = Math.min(MOST_TRIES, this.#triesLeft + TRIES_PER_ELEMENT - (targets.length - near));
    if (this.#triesLeft < 0) {
      const limit = `${TRIES_PER_ELEMENT} steps for each element`;
      throw new LimitReached(`Nested keys select the same elements so often that they pass the limit of ${limit}`);
    }
    for (let index = near; index < targets.length; index++) {
      const target = targets[index];
      const { fields } = target.scope.constraint;
      for (let field = 0; field < fields.length; field++) {
        if (selects(fields[field].paths, target.frame, frame, undefined)) {
          this.#await(target, field, frame, declaration);
        }
      }
    }
  }

  wantsAttribute(frame: ElementFrame, name: QName): boolean {
    for (let index = this.#near; index < this.#targets.length; index++) {
      const target = this.#targets[index];
      for (const { paths } of target.scope.constraint.fields) {
        if (selects(paths, target.frame, frame, name)) return true;
      }
    }
    return false;
  }

  /** `value` is undefined if the attribute's value is not valid. */
  takeAttribute(frame: ElementFrame, name: QName, value: Value | undefined): void {
    for (let index = this.#near; index < this.#targets.length; index++) {
      const target = this.#targets[index];
      const { fields } = target.scope.constraint;
      for (let field = 0; field < fields.length; field++) {
        if (selects(fields[field].paths, target.frame, frame, name)) this.#fill(target, field, value);
      }
    }
  }

  wantsValue(frame: ElementFrame): boolean {
    return this.#waits.at(-1)?.depth === frame.depth;
  }

  leave(frame: ElementFrame, value: Value | undefined): void {
    while (this.wantsValue(frame)) {
      const { target, field } = this.#waits.pop()!;
      this.#fill(target, field, frame.nil ? null : value);
    }
    while (this.#targets.at(-1)?.frame === frame) this.#complete(this.#targets.pop()!);
    this.#tables.close(frame);
    this.active = this.#tables.scopes.length > 0;
  }

  #open(constraints: readonly IdentityConstraint[], frame: ElementFrame): void {
    this.#tables.open(constraints, frame);
    for (const { fields } of constraints) {
      for (const { paths } of fields) {
        for (const { anyDepth, steps } of paths) {
          this.#reach = Math.max(this.#reach, anyDepth ? Infinity : steps.length);
        }
      }
    }
  }

  #await(target: Target, field: number, frame: ElementFrame, declaration: ElementDeclaration | undefined): void {
    if (frame.plan.simple === undefined) {
      this.#spoil(target, "invalid_key", field, "is not an element with a simple value");
    } else if (target.scope.constraint.kind === "key" && declaration?.nillable) {
      this.#spoil(target, "invalid_key", field, "is an element that may be nil");
    } else this.#waits.push({ target, field, depth: frame.depth });
  }

  #fill(target: Target, field: number, value: Value | null | undefined): void {
    if (target.values[field] !== undefined) this.#spoil(target, "invalid_key", field, "has more than one");
    else if (value === undefined) target.spoilt = true;
    target.values[field] = value;
  }

  #complete(target: Target): void {
    const { scope, frame, values } = target;
    const { fields, kind } = scope.constraint;
    const missing = fields.findIndex((_, field) => !values[field]);
    if (missing < 0 && !target.spoilt) this.#tables.add(scope, values as Value[], frame);
    else if (missing >= 0 && kind === "key") this.#spoil(target, "missing_key", missing, "is missing");
  }

  #spoil(target: Target, code: string, field: number, problem: string): void {
    if (target.spoilt) return;
    target.spoilt = true;
    const { frame, scope: { constraint: { fields, kind, name } } } = target;
    this.#issues.add(code, frame, () => {
      const expected = `one value at ${quote(fields[field].source)} in ${quote(frame.qname)}`;
      return `Expected ${expected} for the xs:${kind} ${showName(name)}, but that ${problem}`;
    });
  }
}

/** Whether a path leads from the element `from` to the element `to`, or with `attribute` to that attribute of it. */
function selects(
  paths: readonly SelectionPath[],
  from: ElementFrame,
  to: ElementFrame,
  attribute: QName | undefined,
): boolean {
  for (const path of paths) {
    const ends = attribute === undefined ? !path.attribute : path.attribute && passes(path.attribute, attribute);
    if (ends && leadsTo(path, to.depth - from.depth, to)) return true;
  }
  return false;
}

function leadsTo({ anyDepth, steps }: SelectionPath, distance: number, frame: ElementFrame): boolean {
  if (anyDepth ? distance < steps.length : distance !== steps.length) return false;
  for (let step = steps.length - 1; step >= 0; step--, frame = frame.parent) {
    if (!passes(steps[step], frame.name)) return false;
  }
  return true;
}
