/**
 * Reads a run of text that refers to entities containing markup, such as `<!ENTITY e "<b/>">`. An entity's text goes
 * through the same productions as the document. When references are not decoded, the entity's text is only checked, and
 * the run becomes one text token as it was written.
 */
import { LESS } from "../../syntax/chars.ts";
import type { Entity } from "../../syntax/entities.ts";
import { Fault, tokenTooLong } from "../../syntax/fault.ts";
import { TextBuilder } from "../../syntax/text_builder.ts";
import { type State, UNFINISHED } from "../state.ts";
import { ESCAPED, TAPE_FULL, TEXT } from "../tape.ts";

/** The production for whatever starts with `<`. */
export type MarkupReader = (state: State, text: string, start: number, limit: number) => number;

/** One text that is being read: the run in the document itself, or the text of an entity that is nested in it. */
interface Level {
  readonly entity: Entity | undefined;
  readonly text: string;
  /** The number of elements that were open when this level began. */
  readonly depth: number;
  index: number;
  /** The end of the run of text that `index` is in. */
  runEnd: number;
}

export class Expansion {
  readonly #state: State;
  readonly #readMarkup: MarkupReader;
  readonly #levels: Level[];
  /** Collects text until the next markup, so that text which crosses the start or end of an entity is one token. */
  readonly #pending = new TextBuilder();
  /** The index of the current entity reference in the document. Markup and faults in the entity get this position. */
  #reference: number;
  /** Where the pending text starts: in the run, or at the reference to the entity that it starts in. */
  #textStart = 0;

  constructor(state: State, end: number, readMarkup: MarkupReader) {
    this.#state = state;
    this.#readMarkup = readMarkup;
    this.#reference = state.index;
    this.#levels = [{ entity: undefined, text: state.tape.text, depth: state.depth, index: state.index, runEnd: end }];
  }

  /** Reads until the tape is full or the run is done. When the run is done, `state.index` moves past it. */
  resume(): void {
    const state = this.#state;
    const levels = this.#levels;
    try {
      while (state.expansion === this && state.tape.end < TAPE_FULL) this.#step(levels[levels.length - 1]);
    } catch (fault) {
      const { entity } = levels[levels.length - 1];
      throw entity && fault instanceof Fault ? fault.inEntity(entity.name, this.#reference) : fault;
    }
  }

  #step(level: Level): void {
    const { text, index } = level;
    if (index < level.runEnd) this.#text(level);
    else if (level.entity === undefined) {
      this.#flush();
      if (!this.#state.settings.decode) this.#state.tape.add(TEXT | ESCAPED, 0, this.#state.index, index);
      this.#state.index = index;
      this.#state.expansion = undefined;
    } else if (index === text.length) this.#leave(level);
    else if (text.charCodeAt(index) === LESS) this.#markup(level);
    else {
      const less = text.indexOf("<", index);
      level.runEnd = less < 0 ? text.length : less;
    }
  }

  #text(level: Level): void {
    const { entities, settings, depth, index } = this.#state;
    const { text, end, markup } = entities.expand(level.text, level.index, level.runEnd, "content");
    if (this.#pending.length === 0) this.#textStart = level.entity === undefined ? level.index : this.#reference;
    this.#pending.add(text);
    if (this.#pending.length > settings.maxTokenLength) throw tokenTooLong(settings.maxTokenLength, index);
    level.index = end;
    if (markup === undefined) return;
    const reference = level.text.lastIndexOf("&", end - 1);
    entities.enter(markup, reference);
    entities.charge(markup.text!.length, reference);
    if (level.entity === undefined) entities.anchor = this.#reference = reference;
    this.#levels.push({ entity: markup, text: markup.text!, depth, index: 0, runEnd: 0 });
  }

  #markup(level: Level): void {
    const state = this.#state;
    const { text, index } = level;
    this.#flush();
    if (state.depth === level.depth && text.startsWith("</", index)) throw unbalanced("An end tag has no start tag");
    const first = state.tape.end;
    // A control character in an entity's text came from a reference, which has been checked.
    state.keepsControls = state.entities.readsControls;
    level.index = this.#readMarkup(state, text, index, text.length);
    state.keepsControls = state.settings.keepsControls;
    if (level.index === UNFINISHED) throw unbalanced("A tag or other markup is not closed");
    if (!state.settings.decode) state.tape.end = first;
    for (let at = first; at < state.tape.end; at += 4) state.tape.data[at + 2] = this.#reference;
  }

  #leave(level: Level): void {
    if (this.#state.depth > level.depth) throw unbalanced("An element is not closed");
    level.entity!.active = false;
    this.#levels.pop();
    if (this.#levels.length === 1) this.#state.entities.anchor = -1;
  }

  #flush(): void {
    const { settings, tape } = this.#state;
    const text = this.#pending.take();
    if (text === "" || !settings.decode) return;
    tape.add(TEXT, 0, this.#textStart, 0);
    tape.store(tape.end - 4, text);
  }
}

function unbalanced(reason: string): Fault {
  return new Fault("unbalanced_entity", reason, 0);
}
