/** What the productions share: the window, the tape, and where in the document they are. */
import type { XmlDocType } from "../syntax/doctype.ts";
import { Entities } from "../syntax/entities.ts";
import { type Name, sharedNames } from "./interned_names.ts";
import type { Settings } from "./options.ts";
import { Scope } from "./scope.ts";
import { Tape } from "./tape.ts";
import { Warnings } from "./warnings.ts";
import { xhtmlEntity } from "./grammar/xhtml.ts";

/** What a production gives when the text ends inside its token. It has then changed nothing. */
export const UNFINISHED = -1;

/** How far the document has come: white space at most, then a prolog, then text or an element. */
export type Stage = "blank" | "prolog" | "content";

/** What the DTD says of one element's attributes. */
export interface AttributeRules {
  readonly defaults: Map<string, string>;
  /** The type of each attribute that is not CDATA. */
  readonly types: Map<string, string>;
}

export class State {
  readonly settings: Settings;
  readonly scope: Scope = new Scope();
  /** Its `text` is the window. */
  readonly tape: Tape;
  readonly warnings: Warnings | undefined;
  /** Where the next token starts in the window. */
  index = 0;
  /** How much input came before the window. */
  offset = 0;
  /** No input follows the window. */
  final = false;
  stage: Stage = "blank";
  /** The offset at which the current document starts. It is 0 except for the later documents of a sequence. */
  documentStart = 0;
  /** Control characters may stand as they are. */
  keepsControls: boolean;
  /** The name of the document's first element. */
  root: string | undefined = undefined;
  /** The number of open elements. `openNames` and `openSlots` hold stale entries beyond it. */
  depth = 0;
  /** The least `depth` after an end tag, since a reader last set this. */
  leastDepth = 0;
  readonly openNames: Name[] = [];
  readonly openSlots: number[] = [];
  /** By element name, where the DTD gives attributes a default or a type. */
  attributeRules: Map<string, AttributeRules> | undefined = undefined;
  /** By element name, the attributes that a DTD has given the type ID. */
  idAttributes: Map<string, string[]> | undefined = undefined;
  /** The encoding that the input is read in; undefined for a string. */
  encoding: string | undefined = undefined;
  /** The run of text whose entities with markup are being read. */
  expansion: { resume(): void } | undefined = undefined;
  #entities: Entities | undefined = undefined;
  /**
   * The number of characters that entities produced in earlier documents. A sequence has one budget for all of its
   * documents, since otherwise each new document would raise the limit.
   */
  #spentBefore = 0;

  constructor(settings: Settings, streamed: boolean) {
    this.settings = settings;
    this.keepsControls = settings.keepsControls;
    this.tape = new Tape(sharedNames(), this.scope.uris, settings.decode, streamed && settings.compact);
    this.tape.table.readers++;
    this.warnings = settings.onWarning && new Warnings(settings.onWarning);
  }

  get entities(): Entities {
    return this.#entities ?? this.resetEntities();
  }

  /** Forgets the document that has ended. The tape must be empty, since it holds one prolog at a time. */
  nextDocument(): void {
    this.documentStart = this.offset + this.index;
    this.stage = "blank";
    this.#spentBefore = this.#entities?.spent ?? this.#spentBefore;
    this.root =
      this.attributeRules =
      this.#entities =
      this.tape.declaration =
      this.tape.doctype =
        undefined;
  }

  /** Forgets all declarations, since a DOCTYPE that spans windows is read again from its start. */
  resetEntities(doctype?: XmlDocType): Entities {
    const { lenient, decode, keepsControls, addedEntities, maxTokenLength, maxEntityExpansion } = this.settings;
    const { declaration } = this.tape;
    const entities = this.#entities = new Entities({
      lenient,
      added: addedEntities,
      maxLength: maxTokenLength,
      heard: this.warnings !== undefined,
      fallback: xhtmlEntity,
      warn: (code, reason, index) => this.warnings?.add(code, reason, this.offset + index),
      allowance: (index) => maxEntityExpansion ?? Math.max(8 << 20, 100 * (this.offset + index)),
    });
    entities.spent = this.#spentBefore;
    entities.decodesDefaults = decode;
    entities.readsControls = keepsControls || declaration?.version === "1.1";
    entities.standalone = declaration?.standalone === true;
    entities.mayBeUndeclared = doctype?.systemId !== undefined && !entities.standalone;
    return entities;
  }
}
