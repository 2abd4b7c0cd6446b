/**
 * A `Field` is a schema prepared for reading: its selector as plain XPath, and the rules that turn what is found into a
 * result. The machine and the tree reader both work from fields.
 */

import { trimSpace } from "../../syntax/chars.ts";
import type { Tape } from "../../tokenizer/tape.ts";
import type { Expression } from "../../xpath/ast.ts";
import { numberToString, shortDecimal } from "../../xpath/values.ts";
import { Invalid, invalid, join } from "../issues.ts";
import type { Assembler, Chooser } from "../kinds/kind.ts";
import type { Codec } from "../kinds/scalar.ts";
import type { Resolved } from "../schema/definition.ts";
import { applyEffects, type Effect } from "../schema/effects.ts";
import type { Dialect } from "../selectors/dialect.ts";
import { isXsi, type NodeName } from "../selectors/name_matching.ts";
import type { LookBack } from "./look_back.ts";
import type { NearMiss } from "./near_misses.ts";
import type { NearPath } from "./near_paths.ts";
import { NilTag } from "./nil.ts";

/** Stands for a scalar whose node is there, but whose text counts as absent. */
const BLANK: unique symbol = Symbol("blank");

const WHY_NAN = "a value in it is absent or is no number to XPath, which has no exponents";

/** All kinds share this class, so that hot loops see one object shape. A recursive schema gives a cycle of fields. */
export class Field {
  readonly shape: "scalar" | "object" | "array" | "choice";
  /** The selector as it was written. */
  readonly xpath: string;
  /** Undefined where it reads its context node. */
  readonly expression: Expression | undefined;
  /**
   * Replaces `expression` in the check of whether the field leaves its item. It omits the paths that need only the
   * start tags of ancestors, such as `name(..)`, since a stream keeps those tags.
   */
  confined: Expression | undefined = undefined;
  /** The selector is `.` at the top of the schema, so `expression` leads from the document node to the root element. */
  isRootElement = false;
  /** For a field with no selector: the attribute named as its key, which is read if there is no such child. */
  otherwise: Expression | undefined = undefined;
  /** For a strict object: `held` selects all its children and attributes, and `named` those that its fields name. */
  coverage: { readonly held: Expression; readonly named: Expression | undefined } | undefined = undefined;
  /** In an exact document: `otherwise` is a second match if the child is there too, since no other field reads it. */
  mindsOtherwise = false;
  /** In an exact document, the paths to the nodes that `expression` passes by name. */
  passed: readonly Expression[] = [];
  /** In an exact document, the paths from each of its nodes to the attributes that `expression` tests there. */
  tested: readonly Expression[] = [];
  /** The fields of an object, or the branches of a choice. */
  fields: readonly Field[] = [];
  item: Field | undefined = undefined;
  /** The string that a choice is made by. */
  decider: Field | undefined = undefined;
  /** Set if the whole of this field is read from an ancestor of a streamed item. */
  lookBack: LookBack | undefined = undefined;
  /** Where to look, if nothing is selected, for a name that was probably meant. */
  nearPaths: readonly NearPath[] = [];
  /** For an object: tests whether one of its fields reads a given attribute of the object's own element. */
  readsAttribute: ((attribute: NilTag["attributes"][number]) => boolean) | undefined = undefined;
  readonly chooser: Chooser | undefined;
  /** The text that is found is the value, with nothing to check or change. */
  readonly verbatim: boolean;
  /** Its first field is a key for the second, and reads the same node. */
  readonly isKeyed: boolean;
  /** It reads XML, not text. */
  readonly isXml: boolean;
  readonly isOuterXml: boolean;
  readonly isAside: boolean;
  /** It needs the namespaces in scope. */
  readonly usesPrefixes: boolean;
  /** A valid value may yet be changed or refused. */
  readonly transforms: boolean;
  /** `xsi:nil` on its element may change its result. */
  readonly mindsNil: boolean;
  readonly isExact: boolean;
  /** A second match is an issue or a warning. */
  readonly mindsRepeats: boolean;

  readonly #codec: Codec | undefined;
  readonly #assembler: Assembler | undefined;
  readonly #readNumber: Codec["readNumber"];
  /** Tells the text that counts as absent, if any does. */
  readonly #isEmpty: Codec["isEmpty"] | undefined;
  readonly #effects: readonly Effect[];
  /** The index in `#effects` at which an absent value starts, or -1 if there is no `optional()` or `default()`. */
  readonly #fallback: number;
  /** The index in `#effects` at which `null` starts, or -1 if there is no `nullable()`. */
  readonly #nullable: number;
  readonly #inDocument: boolean;
  readonly #strict: boolean;
  readonly #trims: boolean;
  #isMakingEmptyValue = false;

  constructor(definition: Resolved, xpath: string, expression: Expression | undefined, dialect: Dialect) {
    const { effects } = definition;
    this.shape = definition.shape;
    this.xpath = xpath;
    this.expression = expression;
    this.#effects = effects;
    // An optional array with no items gives `[]`, not `undefined`.
    this.#fallback = effects.findLastIndex((effect) =>
      effect.type === "fallback" && (definition.shape !== "array" || effect.value !== undefined)
    );
    this.#nullable = effects.findLastIndex(({ type }) => type === "nullable");
    const codec = this.#codec = definition.shape === "scalar" ? definition.codec : undefined;
    this.#assembler = "assembler" in definition ? definition.assembler(dialect.xpathNamespaces) : undefined;
    this.chooser = definition.shape === "choice" ? definition.chooser(dialect.xpathNamespaces) : undefined;
    this.#readNumber = codec?.readNumber;
    this.#isEmpty = this.#fallback < 0 ? undefined : codec?.isEmpty;
    this.#inDocument = dialect.root !== undefined;
    this.#strict = dialect.strict || this.#inDocument;
    this.#trims = dialect.trimText;
    this.isExact = !!dialect.exact;
    this.mindsRepeats = this.shape !== "array" && (this.isExact || (this.#inDocument && dialect.warns === true));
    this.verbatim = codec?.isVerbatim === true && !this.#trims;
    this.isKeyed = definition.shape === "object" && definition.isKeyed === true;
    this.isXml = codec?.isXml === true;
    this.isOuterXml = codec?.isOuterXml === true;
    this.isAside = definition.isAside === true;
    this.usesPrefixes = codec?.Tag !== undefined;
    this.transforms = effects.some(({ type }) => type === "transform" || type === "pipe" || type === "refine");
    this.mindsNil = !(definition.shape === "scalar" ? codec! : definition).ignoresNil &&
      (this.#nullable >= 0 || this.#fallback >= 0 || this.#inDocument);
  }

  /** The fields that are read from this one's nodes. */
  get parts(): readonly Field[] {
    return this.item ? [this.item] : this.decider ? [this.decider, ...this.fields] : this.fields;
  }

  get expressions(): Expression[] {
    return [this.expression, this.otherwise].filter((each) => each !== undefined);
  }

  /** A scalar before its effects: a value, an `Invalid`, or `BLANK`. */
  decode(written: string, inScope?: ReadonlyMap<string, string>, element?: NodeName, uri?: string): unknown {
    const text = this.#trims ? trimSpace(written) : written;
    return this.#isEmpty?.(text) ? BLANK : this.#codec!.read(text, inScope, element, uri);
  }

  /** Like `decode`, for the value of a token. Most numbers are parsed in place, without making a string. */
  decodeToken(tape: Tape, token: number): unknown {
    if (this.#readNumber !== undefined && tape.isVerbatim(token)) {
      const value = shortDecimal(tape.bytes?.utf8 ?? tape.text, tape.startOf(token), tape.endOf(token));
      if (value === value) return this.#readNumber(value);
    }
    return this.decode(tape.value(token));
  }

  /** The result for the value of an expression such as `count(./a)`. */
  computed(value: number | boolean): unknown {
    if (this.#inDocument && Number.isNaN(value) && this.#readNumber !== undefined) {
      return this.#apply(invalid("invalid_number", `Expected a number, but ${this.xpath} gives NaN: ${WHY_NAN}`), 0);
    }
    const own = this.#codec!.readComputed?.(value);
    return this.scalar(own ?? this.decode(typeof value === "number" ? numberToString(value) : String(value)));
  }

  /** The result for what `decode` gave, or for a `NilTag` that `takesAsNil`. */
  scalar(value: unknown): unknown {
    if (value === BLANK) return this.absent();
    return typeof value === "object" && value instanceof NilTag ? this.nil(value) : this.#apply(value, 0);
  }

  /**
   * Builds the result of an object or an array from the results of its parts. `faults` are a strict object's issues
   * about unknown children and attributes.
   */
  assembled(results: unknown[], isFaulty: boolean, faults?: Invalid): unknown {
    if (results.length === 0 && this.shape === "array" && this.#fallback >= 0) return this.absent();
    const inner = isFaulty ? this.#assembler!.faulty(results) : undefined;
    return this.#apply(faults === undefined ? inner ?? this.#assembler!.sound(results) : join(inner, faults), 0);
  }

  /** As `assembled`, for an object in which nothing is invalid. */
  soundObject(results: unknown[]): unknown {
    const object = this.#assembler!.sound(results);
    return this.transforms ? this.#apply(object, 0) : object;
  }

  /** Builds the result of a choice from the result of its chosen branch. */
  chosen(index: number, result: unknown): unknown {
    return this.#apply(this.chooser!.chosen(index, result), 0);
  }

  /** The result in place of a value that the field cannot hold whole. */
  refused(fault: Invalid): unknown {
    return this.#apply(fault, 0);
  }

  /** The result of a choice that has no branch for the name or the string that was found. */
  unchosen(found: string): unknown {
    return this.#apply(this.chooser!.unknown(found), 0);
  }

  /**
   * Whether an element with `xsi:nil="true"` gives the result of `nil()`, instead of being read as usual. For a choice,
   * pass the branch that the element selects, if there is one.
   */
  takesAsNil(tag: NilTag, branch?: Field): boolean {
    if (!this.mindsNil) return false;
    if (this.#nullable >= 0) return true;
    if (branch !== undefined && (this.#fallback < 0 || branch.#nullable >= 0 || branch.shape === "choice")) {
      return false;
    }
    const { readsAttribute } = branch ?? this;
    return tag.isEmpty && !(readsAttribute && tag.attributes.some(readsAttribute));
  }

  /** For the text of an object: if the object reads `xsi:nil` as a value, a nil element is no missing text. */
  leaveNilTo({ readsAttribute }: Field): void {
    if (this.#nullable >= 0 || this.#fallback >= 0) return;
    this.readsAttribute = (each) => isXsi(each.name, each.uri, "nil") && readsAttribute!(each);
  }

  nil(tag: NilTag, { readsAttribute }: Field = this): unknown {
    if (!tag.isEmpty || (this.isExact && readsAttribute && tag.attributes.some(readsAttribute))) {
      const message = `${this.xpath} is nil, but has ${tag.isEmpty ? "attributes" : "content"} that null would lose`;
      return this.refused(invalid("invalid_nil", message).at(this.xpath, tag.place));
    }
    if (this.#nullable >= 0) return this.#apply(null, this.#nullable);
    return this.#fallback >= 0 ? this.absent() : this.#missing("is nil; nullable() or optional() would allow that");
  }

  /** Selecting nothing is an issue. */
  get isRequired(): boolean {
    if (this.#fallback >= 0 || this.shape === "array") return false;
    return this.#strict || (this.shape !== "object" && this.#codec?.whenAbsent === undefined);
  }

  /** The result where nothing was selected. */
  absent(nearMiss?: NearMiss): unknown {
    if (this.isRequired || this.#isMakingEmptyValue) {
      return this.#missing(`selects nothing${nearMiss ? `; ${nearMiss.hint}` : ""}`);
    }
    nearMiss?.warn();
    if (this.#fallback >= 0) return this.#apply(undefined, this.#fallback);
    if (this.shape === "array") return this.assembled([], false);
    if (this.shape === "scalar") return this.#apply(this.#codec!.whenAbsent, 0);
    // An object that must contain itself has no empty value.
    this.#isMakingEmptyValue = true;
    const results = this.fields.map((field) => field.absent());
    this.#isMakingEmptyValue = false;
    return this.assembled(results, results.some((result) => result instanceof Invalid));
  }

  #missing(cause: string): unknown {
    return this.#apply(invalid("missing", `Expected a value, but ${this.xpath} ${cause}`), 0);
  }

  #apply(given: unknown, from: number): unknown {
    const value = from < this.#effects.length ? applyEffects(this.#effects, from, given) : given;
    return typeof value === "object" && value instanceof Invalid ? value.at(this.xpath) : value;
  }
}

/** The fields whose context is the node of `owner`: its parts, and the parts of each that reads that same node. */
export function fieldsAt(owner: Field): Field[] {
  const fields = new Set(owner.parts);
  for (const { expression, parts } of fields) if (expression === undefined) parts.forEach((part) => fields.add(part));
  return [...fields];
}

/** A field and all that are inside it, each once. */
export function allFieldsOf(top: Field): Set<Field> {
  const all = new Set([top]);
  for (const { parts, lookBack } of all) for (const part of lookBack ? [lookBack.field] : parts) all.add(part);
  return all;
}
