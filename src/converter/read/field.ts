/** A schema as every route reads it: plain XPath, and what becomes of a value once it has been found. */

import * as tokens from "../../tokenizer/tape.ts";
import type { Tape } from "../../tokenizer/tape.ts";
import type { Expression } from "../../xpath/ast.ts";
import { numberToString } from "../../xpath/values.ts";
import type { Effect, Resolved } from "../schema/definition.ts";
import { attempt, Invalid, invalid, join } from "../issues.ts";
import { Codec, trim } from "../values/codec.ts";
import { shortDecimal } from "../values/numbers.ts";
import { ObjectMaker } from "./object_maker.ts";
import type { Dialect } from "../selectors/shorthands.ts";

const NOT_A_SLICE = tokens.ESCAPED | tokens.STORED;

/** Stands for a scalar whose node is there, but whose text counts as absent. */
export const BLANK: unique symbol = Symbol("blank");

/** One class for every kind, so that the loops that use it see one shape. A recursive schema gives a cycle of these. */
export class Field {
  readonly kind: "scalar" | "object" | "array";
  /** The selector as it was written. */
  readonly xpath: string;
  /** Undefined where it reads its context node. */
  readonly expression: Expression | undefined;
  /** What a key reads when `expression` selects nothing. */
  otherwise: Expression | undefined = undefined;
  /** For a strict object: all that it holds, and the nodes that its fields name. */
  census: { readonly held: Expression; readonly named: Expression | undefined } | undefined = undefined;
  fields: readonly Field[] = [];
  item: Field | undefined = undefined;
  readonly codec: Codec | undefined;
  /** The text that is found is the value, with nothing to check or change. */
  readonly verbatim: boolean;
  readonly transforms: boolean;

  readonly #keys: readonly string[];
  readonly #maker: ObjectMaker | undefined;
  readonly #isNumber: boolean;
  readonly #effects: readonly Effect[];
  /** Where the effects start for an absent value, or -1 if nothing stands in for one. */
  readonly #fallback: number;
  readonly #strict: boolean;
  readonly #trims: boolean;
  #isBeingEmptied = false;

  constructor(definition: Resolved, xpath: string, expression: Expression | undefined, dialect: Dialect) {
    const { kind, effects } = definition;
    this.kind = kind === "object" || kind === "array" ? kind : "scalar";
    this.xpath = xpath;
    this.expression = expression;
    this.#effects = effects;
    // An optional array stays an array.
    this.#fallback = effects.findLastIndex((effect) =>
      effect.type === "fallback" && (kind !== "array" || effect.value !== undefined)
    );
    this.codec = kind === "object" || kind === "array" ? undefined : new Codec(definition, this.#fallback >= 0);
    this.#strict = dialect.strict;
    this.#trims = dialect.trimText;
    this.verbatim = this.codec?.verbatim === true && !this.#trims;
    this.#keys = kind === "object" ? definition.fields.map(([key]) => key) : [];
    this.#maker = kind === "object" ? new ObjectMaker(this.#keys) : undefined;
    this.#isNumber = kind === "number";
    this.transforms = effects.some((effect) => effect.type === "transform");
  }

  /** A scalar before its effects: a value, an `Invalid`, or `BLANK`. */
  decode(text: string): unknown {
    return this.codec!.read(this.#trims ? trim(text) : text) ?? BLANK;
  }

  /** As `decode`, for the value of a token. Most numbers are read where they stand. */
  decodeToken(tape: Tape, token: number): unknown {
    const { data } = tape;
    if (this.#isNumber && (data[token] & NOT_A_SLICE) === 0) {
      const value = shortDecimal(tape.text, data[token + 2], data[token + 3]);
      if (value === value) return this.codec!.readNumber(value);
    }
    return this.decode(tape.value(token));
  }

  /** The result for the value of an expression such as `count(./a)`. */
  computed(value: number | boolean): unknown {
    const codec = this.codec!;
    if (codec.kind === "any") return this.scalar(value);
    if (codec.kind === "number") return this.scalar(codec.readNumber(Number(value)));
    if (codec.kind === "bigint" && Number.isInteger(value) && !Number.isSafeInteger(value)) {
      return this.scalar(invalid("unsafe_integer", "XPath's arithmetic is not exact for an integer this large"));
    }
    return this.scalar(this.decode(typeof value === "number" ? numberToString(value) : String(value)));
  }

  /** The result for what `decode` gave. */
  scalar(value: unknown): unknown {
    if (typeof value === "object" && value instanceof Invalid) return value.at(this.xpath);
    return value === BLANK ? this.absent() : this.#apply(value, 0);
  }

  /** The result for the results of the fields. `faults` are the object's own. */
  object(values: readonly unknown[], faults?: Invalid): unknown {
    let inner: Invalid | undefined;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value === "object" && value instanceof Invalid) inner = join(inner, value, this.#keys[i]);
    }
    return faults === undefined ? inner ?? this.soundObject(values) : join(inner, faults);
  }

  /** As `object`, where nothing is invalid. */
  soundObject(values: readonly unknown[]): unknown {
    const object = this.#maker!.make(values);
    return this.transforms ? this.#apply(object, 0) : object;
  }

  /** The result for the results of the items, of which some are invalid if `isFaulty`. */
  array(items: unknown[], isFaulty: boolean): unknown {
    if (items.length === 0 && this.#fallback >= 0) return this.#apply(undefined, this.#fallback);
    if (!isFaulty) return this.#apply(items, 0);
    const faults = new Invalid();
    items.forEach((item, index) => item instanceof Invalid && faults.add(item, index));
    return faults;
  }

  /** The result where nothing was selected. */
  absent(): unknown {
    if (this.kind === "array") return this.array([], false);
    if (this.#fallback >= 0) return this.#apply(undefined, this.#fallback);
    const { codec } = this;
    const hasEmptyValue = codec === undefined
      ? !this.#isBeingEmptied
      : !codec.constrained && (codec.kind === "string" || codec.kind === "number");
    if (this.#strict || !hasEmptyValue) {
      return invalid("missing", `Expected a value, but ${this.xpath} selects nothing`).at(this.xpath);
    }
    if (codec !== undefined) return this.#apply(codec.kind === "string" ? "" : NaN, 0);
    // An object that must contain itself has no empty value.
    this.#isBeingEmptied = true;
    const values = this.fields.map((field) => field.absent());
    this.#isBeingEmptied = false;
    return this.object(values);
  }

  #apply(value: unknown, from: number): unknown {
    const effects = this.#effects;
    for (let i = from; i < effects.length; i++) {
      const effect = effects[i];
      if (effect.type === "fallback") value = value === undefined ? fresh(effect.value) : value;
      else if ((value = attempt(effect.decode, value)) instanceof Invalid) return (value as Invalid).at(this.xpath);
    }
    return value;
  }
}

/** Changing one result must not change the default of the next. */
function fresh(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(fresh);
  if (value instanceof Date) return new Date(value);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, fresh(part)]));
}
