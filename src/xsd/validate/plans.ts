/** What validation needs to know of each type and element, worked out when a document first uses it. */
import { ANY_TYPE, openType, textTypeOf } from "../any_type.ts";
import type { AttributeUse, ElementDeclaration, Particle, Schema, SimpleType, Type, Wildcard } from "../components.ts";
import { Automaton, CacheBudget, type State } from "../content/automaton.ts";
import type { QName } from "../qnames.ts";
import { type QuickCheck, quickCheckOf } from "../simple/quick_check.ts";

/**
 * The text that an element may hold: only white space, any text, a value to check, or none. The order matters:
 * indentation can be skipped for the first two, which `text > ANY_TEXT` tests.
 */
export const WHITE_SPACE = 0;
export const ANY_TEXT = 1;
export const VALUE = 2;
export const NOTHING = 3;

export interface TypePlan {
  readonly type: Type;
  /** `WHITE_SPACE`, `ANY_TEXT`, `VALUE` or `NOTHING`. */
  readonly text: number;
  readonly start: State<Child>;
  /** `simple` and `check` are set only if `text` is `VALUE`. */
  readonly simple: SimpleType | undefined;
  readonly check: QuickCheck | undefined;
  readonly attributes: ReadonlyMap<QName, AttributePlan>;
  readonly requiredAttributes: number;
  /** The attributes that have a value even when they are left out. */
  readonly defaults: readonly AttributeUse[];
}

export interface AttributePlan {
  readonly use: AttributeUse;
  /** Undefined if its value is fixed. */
  readonly check: QuickCheck | undefined;
}

/** How to validate a child that a content model has matched. */
export interface Child {
  readonly declaration: ElementDeclaration | undefined;
  /** What to do if there is no declaration. */
  readonly process: Wildcard["process"];
  /**
   * The plan of the child's type, for the fast path. Undefined if there is more to check than the type, such as a
   * default value or an identity constraint.
   */
  readonly plain: TypePlan | undefined;
}

const SKIPPED_TYPE = openType("skip");
const ANY_ELEMENT = ANY_TYPE.particle!;

export class Plans {
  readonly schema: Schema;
  /** The state of an element that can have no children. */
  readonly childless: State<Child>;
  /** For the document itself, which can hold any declared element. */
  readonly top: TypePlan;
  /** For what is not validated at all. */
  readonly skipped: TypePlan;
  readonly unchecked: Child;
  readonly #plans = new Map<Type, TypePlan>();
  readonly #budget = new CacheBudget();

  constructor(schema: Schema) {
    this.schema = schema;
    this.childless = this.#startOf({ ...ANY_ELEMENT, term: { kind: "sequence", particles: [], size: 1, depth: 1 } });
    this.top = this.of(openType("strict"));
    this.skipped = this.of(SKIPPED_TYPE);
    this.unchecked = { declaration: undefined, process: "skip", plain: this.skipped };
  }

  of(type: Type): TypePlan {
    let plan = this.#plans.get(type);
    if (plan === undefined) this.#plans.set(type, plan = this.#plan(type));
    return plan;
  }

  #childFor(term: ElementDeclaration | Wildcard, name: QName): Child {
    const process = term.kind === "element" ? "strict" : term.process;
    if (process === "skip") return this.unchecked;
    // What a wildcard matches, and what substitutes for an element, is declared globally.
    const declaration = term.kind === "element" && term.name === name ? term : this.schema.elements.get(name);
    if (declaration === undefined) {
      return { declaration, process, plain: process === "lax" ? this.of(ANY_TYPE) : undefined };
    }
    const { type, abstract, constraint, identities } = declaration;
    const plan = this.of(type);
    const isSpecial = abstract || constraint !== undefined || identities.length > 0 ||
      (type.kind === "complex" && type.abstract) || plan.defaults.some(mayRefer);
    return { declaration, process, plain: isSpecial ? undefined : plan };
  }

  #plan(type: Type): TypePlan {
    const simple = textTypeOf(type);
    const complex = type.kind === "complex" ? type : undefined;
    const particle = complex?.particle;
    const uses = [...complex?.attributes.values() ?? []];
    return {
      type,
      text: simple !== undefined ? VALUE : particle === undefined ? NOTHING : complex!.mixed ? ANY_TEXT : WHITE_SPACE,
      start: particle === undefined ? this.childless : this.#startOf(particle),
      simple,
      check: simple && quickCheckOf(simple),
      attributes: new Map(uses.map((use) => [use.name, planAttribute(use)])),
      requiredAttributes: uses.filter(({ required }) => required).length,
      defaults: uses.filter(({ required, constraint }) => !required && constraint !== undefined),
    };
  }

  #startOf(particle: Particle): State<Child> {
    return new Automaton(particle, (term, name) => this.#childFor(term, name), this.#budget).start;
  }
}

function planAttribute(use: AttributeUse): AttributePlan {
  return { use, check: use.constraint?.fixed ? undefined : quickCheckOf(use.type) };
}

/** Whether its default may name an ID or an entity, which the document must then have. */
function mayRefer({ type }: AttributeUse): boolean {
  return type.primitive === undefined || type.builtIn === "IDREF" || type.builtIn === "ENTITY";
}
