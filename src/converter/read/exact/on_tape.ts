/** Finds what no field of an exact document reads, as the machine passes over it. */

import { PartReader } from "../../../reading/parts/reader.ts";
import { isBlank } from "../../../syntax/chars.ts";
import type { Name } from "../../../tokenizer/interned_names.ts";
import type { TapeReader } from "../../../tokenizer/reader.ts";
import { type Invalid, join } from "../../issues.ts";
import type { List } from "../list.ts";
import type { OpenTags } from "../machine/open_tags.ts";
import { CONTENT, isContent, TEXT, unread, WHOLE } from "./marks.ts";

/**
 * An open element that holds back the issues inside it. It is either an item of the array at the top, whose issues they
 * are, or in doubt: nothing of it has been read so far, and if that stays so, it is the one issue.
 */
interface Holder {
  readonly depth: number;
  /** The item's index, or -1 for an element in doubt. */
  readonly item: number;
  faults: Invalid | undefined;
}

export class UnreadFinder {
  /** The issues outside the items, unless those are streamed. */
  faults: Invalid | undefined = undefined;
  /** The node of the last element that is an issue in itself, so that nothing more is said about what it holds. */
  refused = -1;
  /** The innermost element is in doubt, which the machine's fast paths would not notice. */
  isInDoubt = false;
  readonly #reader: TapeReader;
  readonly #openTags: OpenTags;
  readonly #items: List | undefined;
  readonly #onlyItems: boolean;
  readonly #holders: Holder[] = [];
  /** By depth: the name of each open element, and what is read of it. */
  readonly #names: Name[] = [];
  readonly #marks: number[] = [0];
  /** By depth, the node of the last element whose text was reported. */
  readonly #toldOfText: number[] = [];

  constructor(reader: TapeReader, openTags: OpenTags, items: List | undefined, onlyItems: boolean) {
    this.#onlyItems = onlyItems;
    this.#reader = reader;
    this.#openTags = openTags;
    this.#items = items;
  }

  /**
   * Takes a start tag, of which the fields read `mark`, and gives all that is read of the element. `isRead` tests its
   * attributes, and is left out if all of them are.
   */
  start(token: number, depth: number, mark: number, isRead: ((attribute: number) => boolean) | undefined): number {
    const { tape } = this.#reader;
    const node = this.#openTags.nodeAt(depth);
    const items = this.#items;
    const item = items?.lastNode === node ? items.passed + items.items.length - 1 : -1;
    const outer = this.#marks[depth - 1];
    if (node === this.refused || outer >= CONTENT) mark = WHOLE;
    if (mark > 0 || depth === 1 || this.#isIgnoring()) this.confirm();
    else this.#hold(depth, -1);
    if (item >= 0) this.#hold(depth, item);
    this.#names[depth] = tape.name(token);
    for (let at = tape.next(token); isRead && mark < WHOLE && at < tape.after(token); at = tape.next(at)) {
      const name = tape.name(at);
      if (name.declares) continue;
      if (isRead(at)) this.confirm();
      else if (isContent(name, tape.uri(at))) this.#report("attribute", name, depth);
    }
    return this.#marks[depth] = outer >= TEXT ? mark | TEXT : mark;
  }

  /** Takes text that no `text()` selects. */
  text(token: number, depth: number): void {
    const node = this.#openTags.nodeAt(depth);
    if (this.#marks[depth] >= TEXT || this.#toldOfText[depth] === node || depth === 0) return;
    if (isBlank(this.#reader.tape.view(token))) return;
    this.#toldOfText[depth] = node;
    this.#report("text", this.#names[depth], depth);
  }

  end(depth: number): void {
    const holders = this.#holders;
    if (holders.length === 0 || holders[holders.length - 1].depth !== depth) return;
    const { item, faults } = holders.pop()!;
    this.isInDoubt = holders.length > 0 && holders[holders.length - 1].item < 0;
    if (item < 0) this.#report("element", this.#names[depth], depth);
    else if (faults !== undefined) this.#items!.blame(item, faults);
  }

  /** Notes that something in the open elements is read, so that none is in doubt. */
  confirm(): void {
    if (!this.isInDoubt) return;
    this.isInDoubt = false;
    const first = this.#holders.findLastIndex(({ item }) => item >= 0) + 1;
    for (const { faults } of this.#holders.splice(first)) if (faults !== undefined) this.add(faults);
  }

  add(faults: Invalid): void {
    if (this.#isIgnoring()) return;
    const holder = this.#holders.at(-1);
    if (holder !== undefined) holder.faults = join(holder.faults, faults);
    else if (this.#items?.isStreamed) this.#items.addBetween(faults);
    else this.faults = join(this.faults, faults);
  }

  #hold(depth: number, item: number): void {
    this.#holders.push({ depth, item, faults: undefined });
    this.isInDoubt = item < 0;
  }

  #report(kind: "element" | "attribute" | "text", { qname }: Name, depth: number): void {
    if (this.#isIgnoring()) return;
    this.add(unread(kind, qname).at(undefined, this.#openTags.positionOf(depth)));
  }

  /**
   * Whether this is outside the items, and what stands there is no issue. Each part of a file reads the file's head, but
   * only the first tells of it.
   */
  #isIgnoring(): boolean {
    if (this.#holders.length > 0) return false;
    return this.#onlyItems || (this.#reader instanceof PartReader && this.#reader.inHead);
  }
}
