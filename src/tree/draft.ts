/** A tree that is being built: its nodes so far, and the place where the next one goes. */

import { resized } from "../syntax/resized.ts";
import { FROM, NONE, STORED, TEXT_NODE, TO, WIDTH } from "./layout.ts";
import { charactersOf, TextRuns, ValueStore } from "./strings.ts";

/** A window of input that is shorter than this is not kept: its few values are copied into the `ValueStore`. */
const SHORTEST_WINDOW = 128;
/** `trim` leaves the nodes alone if their capacity is within this factor of their number, as copying would not pay. */
const MOST_SPARE_ROOM = 1.125;
/**
 * Limits how far `expect` grows the array at once. Its estimate can be far too high, as when a document starts with
 * many small elements and the rest is one long text.
 */
const MOST_GROWTH = 32;
const FEW_NODES = 64;
const NO_NODES = /* @__PURE__ */ new Int32Array(0);

/** What a tree knows of its values if references were left as written, as with `autoDecodeEntities: false`. */
export interface Undecoded {
  /** By text node, the index of each `&` that stood in a CDATA section, and so starts no reference. */
  readonly literalAmpersands: Map<number, number[]>;
}

/** Methods that add a node expect `reserve` to have made room for it. */
export class Draft {
  nodes: Int32Array = NO_NODES;
  /** If they are kept, the line and the column of each element, at twice its number. A column can pass 2³². */
  lines: Float64Array | undefined;
  size = 1;
  readonly open: number[] = [];
  /** The text node that more text would join, if it is still the last node. */
  text: number = NONE;
  windows: TextRuns = new TextRuns();
  store: ValueStore = new ValueStore();
  undecoded: Undecoded | undefined = undefined;
  #window: string | undefined;
  readonly #maxTextLength: number;

  constructor(maxTextLength: number, keepsLines: boolean) {
    this.#maxTextLength = maxTextLength;
    this.lines = keepsLines ? new Float64Array(0) : undefined;
  }

  /** The number of nodes that there is room for. */
  get #capacity(): number {
    return this.nodes.length / WIDTH;
  }

  clear(): void {
    this.size = 1;
    if (this.open.length > 0) this.open.length = 0;
    this.text = NONE;
    this.windows = new TextRuns();
    this.store = new ValueStore();
    this.#window = this.undecoded = undefined;
  }

  /** Makes room for `count` more nodes. */
  reserve(count: number): void {
    const needed = this.size + count;
    if (needed * WIDTH > this.nodes.length) this.#resize(Math.max(needed, 2 * this.#capacity));
  }

  /**
   * Makes room for the estimated number of nodes in the whole input. `share` is the fraction of the input that will
   * have been read after the next `count` tokens. For a large tree, growing step by step costs more than filling it.
   */
  expect(count: number, share: number): void {
    const needed = this.size + count;
    if (needed > this.#capacity) this.#resize(Math.ceil(needed * Math.min(Math.max(1.05 / share, 1.25), MOST_GROWTH)));
  }

  /** Gives back the room that was kept for more nodes, before finishing a tree that will live long. */
  trim(): void {
    if (this.#capacity > this.size * MOST_SPARE_ROOM + FEW_NODES) this.#resize(this.size);
  }

  #resize(capacity: number): void {
    this.nodes = resized(this.nodes, capacity * WIDTH);
    this.lines &&= resized(this.lines, 2 * capacity);
  }

  /** Keeps a window of input for the next nodes to point into. Gives false if the window is too short to keep. */
  useWindow(text: string): boolean {
    if (text.length < SHORTEST_WINDOW) return false;
    if (text !== this.#window) this.windows.add(this.size, this.#window = text);
    return true;
  }

  /** The attributes are the nodes that are added next. */
  startElement(tag: number, attributeCount: number): void {
    this.open.push(this.size);
    this.add(tag, this.size + 1 + attributeCount, 0);
  }

  endElement(): void {
    this.nodes[this.open.pop()! * WIDTH + TO] = this.size;
    this.text = NONE;
  }

  add(tag: number, from: number, to: number): void {
    this.#put(this.size++, tag, from, to);
  }

  addStored(tag: number, value: string): void {
    this.#putStored(this.size++, tag, value);
  }

  /** Adds text, joined to the last node if that is text too. Gives false if the joined text would be too long. */
  addText(more: string): boolean {
    if (more === "") return true;
    const { nodes, text } = this;
    if (text !== this.size - 1) {
      this.text = this.size;
      this.addStored(TEXT_NODE, more);
      return true;
    }
    const at = text * WIDTH;
    if (!(nodes[at] & STORED)) this.#putStored(text, TEXT_NODE, charactersOf(nodes, text, this.windows));
    if (nodes[at + TO] - nodes[at + FROM] + more.length > this.#maxTextLength) return false;
    nodes[at + TO] = this.store.append(more);
    return true;
  }

  /** Notes that the text that was added last came from a CDATA section. */
  noteCdata(text: string, { literalAmpersands }: Undecoded): void {
    const at = this.text * WIDTH;
    for (let index = text.indexOf("&"); index >= 0; index = text.indexOf("&", index + 1)) {
      const inNode = this.nodes[at + TO] - this.nodes[at + FROM] - text.length + index;
      if (literalAmpersands.get(this.text)?.push(inNode) === undefined) literalAmpersands.set(this.text, [inNode]);
    }
  }

  /** Ends any element that is still open, and the document. */
  finish(): void {
    this.reserve(0);
    while (this.open.length > 0) this.endElement();
    this.nodes[FROM] = 1;
    this.nodes[TO] = this.size;
    this.store.flush();
  }

  #putStored(node: number, tag: number, value: string): void {
    this.#put(node, tag | STORED, this.store.open(node), this.store.append(value));
  }

  #put(node: number, tag: number, from: number, to: number): void {
    const at = node * WIDTH;
    this.nodes[at] = tag;
    this.nodes[at + FROM] = from;
    this.nodes[at + TO] = to;
  }
}
