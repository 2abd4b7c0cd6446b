/** Finds the schema's name for a token, by the id of the name as written and the slot of its namespace. */
import * as names from "../../tokenizer/interned_names.ts";
import type { InternedNames } from "../../tokenizer/interned_names.ts";
import type { Tape } from "../../tokenizer/tape.ts";
import type { QName, SchemaNames } from "../qnames.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { NAME_CAPACITY } = names;
const SLOTS = 64;

/** By the tokenizer's id of a name: the `QName` that it last stood for, and the id of that `QName`'s `Vocabulary`. */
interface Known {
  readonly table: InternedNames;
  readonly names: (QName | undefined)[];
  readonly vocabularies: Int32Array;
}

/** Readers share their table of names, so what one document has looked up serves the next. */
const knownBySchema = new WeakMap<SchemaNames, Known>();

export class TapeNames {
  readonly #tape: Tape;
  readonly #schemaNames: SchemaNames;
  readonly #names: Known["names"];
  readonly #vocabularies: Int32Array;
  /** The id of the vocabulary of each namespace slot, or -1. */
  readonly #slots: number[] = new Array(SLOTS).fill(-1);

  constructor(tape: Tape, schemaNames: SchemaNames) {
    const { table } = tape;
    let known = knownBySchema.get(schemaNames);
    if (known?.table !== table) {
      known = { table, names: new Array(NAME_CAPACITY), vocabularies: new Int32Array(NAME_CAPACITY).fill(-2) };
      knownBySchema.set(schemaNames, known);
    }
    this.#tape = tape;
    this.#schemaNames = schemaNames;
    this.#names = known.names;
    this.#vocabularies = known.vocabularies;
  }

  /** A slot may stand for another namespace on the next tape. */
  forgetSlots(): void {
    this.#slots.fill(-1);
  }

  of(token: number): QName {
    const slot = this.#tape.uriSlot(token);
    const id = this.#tape.nameReference(token);
    if (id < NAME_CAPACITY && slot < SLOTS && this.#vocabularies[id] === this.#slots[slot]) return this.#names[id]!;
    return this.#lookUp(token, id, slot);
  }

  #lookUp(token: number, id: number, slot: number): QName {
    const vocabulary = this.#schemaNames.vocabularyOf(this.#tape.uri(token));
    if (slot < SLOTS) this.#slots[slot] = vocabulary.id;
    if (id < NAME_CAPACITY && this.#vocabularies[id] === vocabulary.id) return this.#names[id]!;
    const name = vocabulary.names.get(this.#tape.name(token).localName) ?? vocabulary.other;
    if (id < NAME_CAPACITY) {
      this.#names[id] = name;
      this.#vocabularies[id] = vocabulary.id;
    }
    return name;
  }
}
