/** Collects matches as lines of output where they can be copied from the window, and as values where they cannot. */
import type { TapeReader } from "../../tokenizer/reader.ts";
import { postponeElement } from "../../tokenizer/simd/postpone.ts";
import { UNFINISHED } from "../element_tree.ts";
import { ElementWalk } from "../element_walk.ts";
import type { Selector } from "../selector.ts";
import type { ValueMaker } from "../walk.ts";
import { ByteOutput, DECLINED, windowOf } from "./output.ts";

export interface Copier {
  /** Writes the line of the element that starts at `token`. Gives the token after the element, or `DECLINED`. */
  copy(output: ByteOutput, window: Uint8Array, token: number): number;
}

/** Makes the values of the matches that are not copied. No match needs a captured tree. */
export type ElementMaker<Value> = Omit<ValueMaker<Value>, "beginTree">;

/** The local names of the matches that may lie inside an element which is as deep as a match, but is none itself. */
function innerNames({ branches }: Selector): string[] {
  const hasOneDepth = branches.length === 1 && !branches[0].moves.some(({ deep }) => deep);
  return hasOneDepth ? [] : branches.map(({ moves }) => moves.at(-1)!.test.localName);
}

/** The bytes of lines are valid until the next tape is read. The selector must decide at tags. */
export class CopyingWalk<Value> extends ElementWalk<Value | Uint8Array> {
  readonly #copier: Copier;
  readonly #output = new ByteOutput();
  /** How much of the output is already among the items. */
  #given = 0;
  #window: Uint8Array | undefined = undefined;
  /** The depth of an unfinished match, which the matches inside it must wait for; or 0. */
  #unfinishedDepth = 0;
  /** The depth of the latest match that was copied from this tape, or 0; and the reference of its name. */
  #copiedDepth = 0;
  #copiedName = 0;

  constructor(selector: Selector, reader: TapeReader, maker: ElementMaker<Value>, copier: Copier) {
    super(selector, reader, maker as ValueMaker<Value>);
    this.#copier = copier;
    const { onTape } = reader;
    const urgent = innerNames(selector);
    // Only a whole match can be copied, and the next matches are most likely like the last.
    reader.onTape = () => {
      if (this.#copiedDepth > 0) postponeElement(reader, this.#copiedDepth, this.#copiedName, urgent);
      onTape?.();
    };
  }

  override readTape(items: (Value | Uint8Array)[]): void {
    this.#window = windowOf(this.reader.tape);
    this.#given = this.#output.length = this.#copiedDepth = 0;
    try {
      super.readTape(items);
    } finally {
      this.#giveLines();
    }
  }

  protected override reach(tails: unknown, token: number): number {
    if (this.#window !== undefined && this.#unfinishedDepth === 0) {
      const { length } = this.#output;
      const next = this.#copier.copy(this.#output, this.#window, token);
      if (next !== DECLINED) {
        this.#copiedDepth = this.depth + 1;
        this.#copiedName = this.reader.tape.nameReference(token);
        return next;
      }
      this.#output.length = length;
      this.#giveLines();
    }
    const next = super.reach(tails, token);
    if (next === UNFINISHED) this.#unfinishedDepth ||= this.depth + 1;
    return next;
  }

  protected override leave(): void {
    super.leave();
    if (this.depth === this.#unfinishedDepth) this.#unfinishedDepth = 0;
  }

  #giveLines(): void {
    const { bytes, length } = this.#output;
    if (length > this.#given) this.items.push(bytes.subarray(this.#given, this.#given = length));
  }
}
