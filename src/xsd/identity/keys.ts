/** Finds the elements and values that identity constraints select, as they stream by: Part 1, section 3.11.4. */
import { quote } from "../../syntax/fault.ts";
import type { ElementDeclaration, SelectionPath, Value } from "../components.ts";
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

export class Keys {
  /** Some open element has an identity constraint, so `leave` must be called for every element that has a frame. */
  active = false;
  readonly #issues: Issues;
  readonly #tables: Tables;
  readonly #targets: Target[] = [];
  readonly #waits: Wait[] = [];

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
    if (declaration !== undefined) {
      for (const constraint of declaration.identities) this.#tables.open(constraint, frame);
    }
    this.active = scopes.length > 0;
    for (const scope of scopes) {
      if (!selects(scope.constraint.selector.paths, scope.frame, frame, undefined)) continue;
      this.#issues.positionOf(frame);
      this.#targets.push({ scope, frame, values: [], spoilt: false });
    }
    for (const target of this.#targets) {
      const { fields } = target.scope.constraint;
      for (let field = 0; field < fields.length; field++) {
        if (selects(fields[field].paths, target.frame, frame, undefined)) {
          this.#await(target, field, frame, declaration);
        }
      }
    }
  }

  wantsAttribute(frame: ElementFrame, name: QName): boolean {
    for (const target of this.#targets) {
      for (const { paths } of target.scope.constraint.fields) {
        if (selects(paths, target.frame, frame, name)) return true;
      }
    }
    return false;
  }

  /** `value` is undefined if the attribute's value is not valid. */
  takeAttribute(frame: ElementFrame, name: QName, value: Value | undefined): void {
    for (const target of this.#targets) {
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
