/** General entities: what a name stands for, and text with its references replaced, within a budget. */
import { type Message, TRY_LENIENT } from "./advice.ts";
import { HASH, isChar, isControl, SEMICOLON, skipNameChars, startsName } from "./chars.ts";
import { Fault, forbids, LimitFault, quote, tokenTooLong } from "./fault.ts";
import { characterOf, characterReference, normaliseLineEnds, normaliseSpaces, simpleReference } from "./references.ts";
import { TextBuilder } from "./text_builder.ts";

/** A declared entity, general or parameter. */
export interface Entity {
  readonly name: string;
  /** The replacement text; undefined for an external entity. */
  readonly text: string | undefined;
  readonly unparsed: boolean;
  /** It was declared inside a parameter entity, which a standalone document may not rely on. */
  readonly indirect: boolean;
  /** It holds markup, itself or through another entity, so the tokenizer must read it. */
  markup: boolean;
  /** It is being expanded: meeting it again is recursion. */
  active: boolean;
}

/** What the reader's options say about references. Each `index` is in the document's text. */
export interface EntityRules {
  readonly lenient: boolean;
  readonly added: ReadonlyMap<string, string> | undefined;
  readonly maxLength: number;
  /** Warnings have a listener, so a reference to an entity that cannot be read may stay as written, with a warning. */
  readonly heard: boolean;
  /**
   * The text for an undeclared name such as `nbsp`. It applies with `mayBeUndeclared`, or with the option `lenient`.
   */
  fallback(name: string): string | undefined;
  warn(code: string, reason: Message, index: number): void;
  /** The most characters that expansion may have produced in total, once the reader has reached `index`. */
  allowance(index: number): number;
}

/** Where text stands, which decides how it is normalised and what it may hold. */
export type Context = "content" | "attribute";

/** The outcome of `expand`. */
export interface Expanded {
  text: string;
  /** The index after the last character taken. */
  end: number;
  /** The entity with markup whose reference ends at `end`, if that is what stopped the expansion. */
  markup: Entity | undefined;
}

/** One text that is being expanded: either the text given to `expand`, or that of an entity which it refers to. */
interface Level {
  readonly entity: Entity | undefined;
  readonly text: string;
  readonly output: TextBuilder;
  readonly spentBefore: number;
  index: number;
  /** The first warning that the text has raised. */
  warning: Warning | undefined;
}

type Warning = readonly [code: string, reason: Message];

/** The cached expansion of an entity. Each later use is charged `cost`, and repeats the warning. */
interface Known {
  readonly text: string;
  readonly cost: number;
  readonly warning: Warning | undefined;
}

export class Entities {
  readonly declared: Map<string, Entity> = new Map();
  /** The names whose declarations follow a parameter entity that was not read, and so do not apply. */
  overridable: Set<string> | undefined = undefined;
  /** References in attribute defaults are replaced. */
  decodesDefaults = true;
  /** The DTD has declarations that were not read, so an undeclared name does not make the document ill-formed. */
  mayBeUndeclared = false;
  standalone = false;
  /** References to control characters are read, so an entity's text may hold such characters. */
  readsControls = false;
  /** Characters produced so far. */
  spent = 0;
  /** While an entity's own text is being read: the index of the reference in the document. Otherwise -1. */
  anchor = -1;
  readonly #rules: EntityRules;
  /**
   * Caches each entity's expansion for each context, so that the time for nested entities depends on the size of their
   * declarations and not on the size of their output.
   */
  #known: Record<Context, Map<Entity, Known>> | undefined;
  /** The warning of the reference that was read last. */
  #warning: Warning | undefined = undefined;
  #quiet = false;

  constructor(rules: EntityRules) {
    this.#rules = rules;
  }

  declare(entity: Entity): void {
    if (this.declared.has(entity.name)) return;
    this.declared.set(entity.name, entity);
    // An earlier expansion may have left this name as written.
    if (this.mayBeUndeclared || this.#rules.lenient) this.#known = undefined;
  }

  /** Counts `characters` of output against the budget. */
  charge(characters: number, index: number): void {
    this.spent += characters;
    const allowance = this.#rules.allowance(this.#place(index));
    if (this.spent <= allowance) return;
    const cause = `Entities and attribute defaults produce more than ${allowance} characters`;
    throw new LimitFault("maxEntityExpansion", cause, index);
  }

  /** Marks an entity as being expanded; the caller clears `active` when it is done. */
  enter(entity: Entity, index: number): void {
    if (entity.active) throw new Fault("recursive_entity", `The entity ${quote(entity.name)} refers to itself`, index);
    entity.active = true;
  }

  warn(code: string, reason: Message, index: number): void {
    this.#warning = [code, reason];
    if (!this.#quiet) this.#rules.warn(code, reason, this.#place(index));
  }

  /**
   * Runs `read` with no warnings, and with no fault for an entity that cannot be read. This is for text that has no
   * effect, or whose problems have already been reported.
   */
  quietly<T>(read: () => T): T {
    this.#quiet = true;
    try {
      return read();
    } finally {
      this.#quiet = false;
    }
  }

  /**
   * Replaces the references in `text` from `start` to `end`, a range that holds no markup. In content, it stops after
   * the first reference to an entity that does hold markup, since the tokenizer must read that entity.
   */
  expand(text: string, start: number, end: number, context: Context): Expanded {
    const run = this.#level(undefined, text.slice(start, end));
    const levels = [run];
    let reference = start;
    try {
      for (;;) {
        const level = levels[levels.length - 1];
        const ampersand = this.#copyLiteral(level, context, level === run ? start : reference);
        if (ampersand < 0) {
          if (level === run) return { text: run.output.take(), end, markup: undefined };
          this.#finish(levels, context, reference);
          continue;
        }
        if (level === run) reference = start + ampersand;
        this.#warning = undefined;
        const meaning = this.#reference(level, ampersand, context, reference);
        level.warning ??= this.#warning;
        if (typeof meaning === "string") this.#add(level, meaning, reference);
        else if (meaning.markup) return this.#stopAtMarkup(levels, meaning, start, context, reference);
        else this.#begin(levels, meaning, context, reference);
        if (level.output.length > this.#rules.maxLength) throw tokenTooLong(this.#rules.maxLength, start);
      }
    } catch (fault) {
      const { entity } = levels[levels.length - 1];
      throw entity && fault instanceof Fault ? fault.inEntity(entity.name, reference) : fault;
    }
  }

  #place(index: number): number {
    return this.anchor < 0 ? index : this.anchor;
  }

  #level(entity: Entity | undefined, text: string): Level {
    return { entity, text, output: new TextBuilder(), spentBefore: this.spent, index: 0, warning: undefined };
  }

  #add(level: Level, text: string, reference: number): void {
    if (level.entity) this.charge(text.length, reference);
    level.output.add(text);
  }

  /** Copies the characters before the next reference, and gives that reference's index or -1. */
  #copyLiteral(level: Level, context: Context, base: number): number {
    const ampersand = level.text.indexOf("&", level.index);
    if (ampersand === level.index) return ampersand;
    let literal = level.text.slice(level.index, ampersand < 0 ? undefined : ampersand);
    const illegal = literal.indexOf(context === "content" ? "]]>" : "<");
    if (illegal >= 0) throw (context === "content" ? strayCdataEnd : lessInAttribute)(base + level.index + illegal);
    // A CR in an entity's text came from a character reference, and is no line end.
    if (!level.entity && this.anchor < 0) literal = normaliseLineEnds(literal);
    this.#add(level, context === "content" ? literal : normaliseSpaces(literal), base);
    return ampersand;
  }

  #begin(levels: Level[], entity: Entity, context: Context, reference: number): void {
    const known = this.#known?.[context].get(entity);
    if (known) {
      this.charge(known.cost, reference);
      const parent = levels[levels.length - 1];
      parent.output.add(known.text);
      parent.warning ??= known.warning;
      if (known.warning) this.warn(...known.warning, reference);
    } else {
      this.enter(entity, reference);
      levels.push(this.#level(entity, entity.text!));
    }
  }

  #finish(levels: Level[], context: Context, reference: number): void {
    const { entity, output, spentBefore, warning } = levels.pop()!;
    // An empty entity still costs 1, since a "billion laughs" attack can be built from empty entities alone.
    if (this.spent === spentBefore) this.charge(1, reference);
    const text = output.take();
    entity!.active = false;
    this.#known ??= { content: new Map(), attribute: new Map() };
    // An expansion whose warning was suppressed is not cached: a later use must report the problem, or fail on it.
    if (!(warning && this.#quiet)) this.#known[context].set(entity!, { text, cost: this.spent - spentBefore, warning });
    const parent = levels[levels.length - 1];
    parent.output.add(text);
    parent.warning ??= warning;
    if (parent.output.length > this.#rules.maxLength) throw tokenTooLong(this.#rules.maxLength, reference);
  }

  /**
   * Abandons the entities that are being expanded. They all contain `found`, so they hold markup too, and the outermost
   * one is returned for the tokenizer to read.
   */
  #stopAtMarkup(levels: Level[], found: Entity, start: number, context: Context, reference: number): Expanded {
    if (context === "attribute") throw lessInAttribute(reference).inEntity(found.name, reference);
    const [run, outermost] = levels;
    for (const { entity } of levels.slice(1)) Object.assign(entity!, { markup: true, active: false });
    if (outermost) this.spent = outermost.spentBefore;
    return { text: run.output.take(), end: start + run.index, markup: outermost?.entity ?? found };
  }

  /** Reference ::= EntityRef | CharRef. Steps over the one at `at`; faults are placed at `index`. */
  #reference(level: Level, at: number, context: Context, index: number): string | Entity {
    const { text } = level;
    const numeric = text.charCodeAt(at + 1) === HASH;
    const character = numeric ? this.character(text, at, index) : simpleReference(text, at);
    if (character) {
      level.index = character.end;
      return characterOf(character.codePoint);
    }
    const name = numeric ? undefined : entityName(text, at);
    level.index = at + (name === undefined ? 1 : name.length + 2);
    return name === undefined ? this.bareAmpersand(index) : this.#meaning(name, context, index);
  }

  /** The character reference at `at`, repaired if need be. Undefined if the text there is not shaped like one. */
  character(text: string, at: number, index: number): { codePoint: number; end: number } | undefined {
    const reference = characterReference(text, at);
    if (!reference || isChar(reference.codePoint)) return reference;
    const { codePoint, end } = reference;
    if (this.readsControls && isControl(codePoint)) return reference;
    if (codePoint < 0xd800 || codePoint === 0xfffe || codePoint === 0xffff) {
      this.#repair("forbidden_character", forbids(codePoint), index);
      return { codePoint: 0xfffd, end };
    }
    const low = codePoint < 0xdc00 && text.startsWith("&#", end) ? characterReference(text, end) : undefined;
    if (!low || low.codePoint < 0xdc00 || low.codePoint > 0xdfff) {
      throw new Fault("invalid_reference", `${quote(text.slice(at, end))} is not a character`, index);
    }
    const pair = { codePoint: 0x10000 + ((codePoint - 0xd800) << 10) + low.codePoint - 0xdc00, end: low.end };
    this.#repair("invalid_reference", "A surrogate pair is written as two references", index);
    return pair;
  }

  bareAmpersand(index: number): string {
    this.#repair("bare_ampersand", `A bare "&" starts no reference and must be written "&amp;"`, index);
    return "&";
  }

  #meaning(name: string, context: Context, index: number): string | Entity {
    let entity = this.declared.get(name);
    if (entity?.indirect && this.standalone && this.anchor < 0) entity = undefined;
    if (entity?.text !== undefined) return entity;
    const added = this.#rules.added?.get(name);
    if (added !== undefined) return added;
    if (entity) return this.#external(entity, context, index);

    const why = this.overridable?.has(name) ? "declared after a parameter entity that is not read" : "not declared";
    const reason = `The entity ${quote(name)} is ${why}`;
    const fallback = this.#rules.fallback(name);
    if (!this.mayBeUndeclared) this.#repair("undeclared_entity", reason, index);
    else if (fallback === undefined) this.#leave("undeclared_entity", reason, index);
    return fallback ?? `&${name};`;
  }

  #external({ name, unparsed }: Entity, context: Context, index: number): string {
    if (unparsed || context === "attribute") {
      const what = unparsed ? "The unparsed entity" : "In an attribute value, the external entity";
      throw new Fault("invalid_reference", `${what} ${quote(name)} cannot be referred to`, index);
    }
    this.#leave("external_entity", `The entity ${quote(name)} is external, and nothing external is opened`, index);
    return `&${name};`;
  }

  #repair(code: string, reason: Message, index: number): void {
    if (!this.#rules.lenient) throw new Fault(code, [reason, TRY_LENIENT], index);
    this.warn(code, reason, index);
  }

  #leave(code: string, reason: Message, index: number): void {
    if (this.#rules.heard || this.#rules.lenient || this.#quiet) return this.warn(code, reason, index);
    const after = ", or keep it as written with onWarning or lenient";
    throw new Fault(code, [reason, { before: "; give it in ", option: "addEntities", bare: true, after }], index);
  }
}

/** EntityRef ::= '&' Name ';' */
export function entityName(text: string, ampersand: number): string | undefined {
  if (!startsName(text, ampersand + 1)) return undefined;
  const end = skipNameChars(text, ampersand + 1);
  return text.charCodeAt(end) === SEMICOLON ? text.slice(ampersand + 1, end) : undefined;
}

export function lessInAttribute(index: number): Fault {
  return new Fault("invalid_attribute", `An attribute value cannot hold "<"; is a closing quote missing?`, index);
}

export function strayCdataEnd(index: number): Fault {
  return new Fault("invalid_text", `Text cannot hold "]]>"; write "]]&gt;"`, index, 3);
}
