/** An instance of the WebAssembly kernel. All readers that share a name table take turns with one. */
import { bindingFault } from "../../syntax/namespaces.ts";
import { decodeValid } from "../input/encoding/utf8.ts";
import type { InternedNames } from "../interned_names.ts";
import type { State } from "../state.ts";
import { type Tape, TAPE_FULL, TAPE_SIZE, URI_SHIFT } from "../tape.ts";
import { laneControl, prefersUtf16 } from "./control.ts";
import { KERNEL_LENGTH, KERNEL_WASM } from "./kernel_wasm.ts";
import {
  INPUT,
  INPUT_CAPACITY,
  LENT_TAPE,
  LONGEST_KERNEL_NAME,
  NEW_NAME,
  NOT_ASCII,
  PARENT_DECLARES,
  PARENT_SLOT_SHIFT,
  REFUSED,
  RESULT_BREAKS,
  RESULT_CLOSED,
  RESULT_COLUMN,
  RESULT_INDEX,
  RESULT_OPENED,
  RESULT_OUTCOME,
  RESULT_UNITS,
  STACK,
  STAND_INS,
  TAPE,
  UNESCAPED,
  UTF16,
} from "./layout.ts";
import { unpack } from "./unpack.ts";

interface Exports {
  memory: WebAssembly.Memory;
  prepare(): void;
  learn(id: number, length: number, prefix: number, declares: boolean): number;
  acceptText(length: number, units: number, index: number): number;
  acceptBytes(from: number, length: number): number;
  countBreaks(from: number, to: number, findings: number): number;
  measure(from: number, to: number, findings: number): void;
  occurs(byte: number, from: number): number;
  writeStandIns(): void;
  unescape(from: number, to: number, isAttribute: boolean, decodes: boolean): number;
  toUtf16(start: number, end: number): number;
  scan(
    index: number,
    reach: number,
    first: number,
    room: number,
    levels: number,
    defaultSlot: number,
    mostAttributes: number,
    mostPrefixed: number,
  ): number;
}

/**
 * An object whose only copy of some bytes is in the kernel's input. `moveOut` tells it to copy them out before they are
 * overwritten.
 */
export interface Tenant {
  moveOut(): void;
}

/** The size of a stretch of input: its line ends, its UTF-16 units, and those after its last line end. */
export interface Stretch {
  readonly breaks: number;
  readonly units: number;
  readonly lastLine: number;
}

/** The most attributes that fit in the room after TAPE_FULL, together with a START, two TEXT tokens and an END. */
const MOST_ATTRIBUTES = 250;
/** A slot must fit in the bits from PARENT_SLOT_SHIFT up, without making the word negative. */
const MOST_SLOTS = 1 << 31 - PARENT_SLOT_SHIFT;

/** Null where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined = /* @__PURE__ */ compileOnWorkerd();
const kernels = /* @__PURE__ */ new WeakMap<InternedNames, Kernel>();

function compile(): WebAssembly.Module {
  return new WebAssembly.Module(unpack(KERNEL_WASM, KERNEL_LENGTH));
}

/** Cloudflare's workerd, which alone has `WebSocketPair`, allows compiling only while a module loads. */
function compileOnWorkerd(): WebAssembly.Module | null | undefined {
  try {
    return "WebSocketPair" in globalThis ? compile() : undefined;
  } catch {
    return null;
  }
}

export function kernelFor(table: InternedNames): Kernel | undefined {
  let kernel = kernels.get(table);
  if (kernel !== undefined || compiled === null) return kernel;
  try {
    compiled ??= compile();
    kernels.set(table, kernel = new Kernel(compiled, table));
  } catch (error) {
    // A RangeError says that there is no memory for an instance just now.
    if (!(error instanceof RangeError)) compiled = null;
  }
  return kernel;
}

export class Kernel {
  /** Counts the inputs, so that a reader can tell whether its own is still here. */
  loads = 0;
  /** The length of the input in bytes. */
  length = 0;
  readonly input: Uint8Array;
  /**
   * The encoder is made here and not when the module loads. Where `TextEncoder` is missing, as in Jest's jsdom
   * environment, only making the kernel then fails, and readers go on without it.
   */
  readonly #encoder = new TextEncoder();
  #utf16: TextDecoder | undefined = undefined;
  readonly #buffer: ArrayBufferLike;
  readonly #exports: Exports;
  readonly #table: InternedNames;
  readonly #words: Int32Array;
  readonly #newName: Uint8Array;
  #tenant: Tenant | undefined = undefined;
  /**
   * The array at LENT_TAPE. A reader that closes passes it on to the next one. The reference is weak, so that the
   * memory can be lent again once an abandoned reader has been garbage-collected.
   */
  #lent: WeakRef<Int32Array> | undefined = undefined;
  #findings = 0;
  #namesLearned = 0;
  /** The kernel knows a prefix by its place here. */
  readonly #prefixes: string[] = [];
  readonly #prefixNumbers = new Map<string, number>();
  /** Set only during a scan, so that no reader is kept alive from here. */
  #state: State | undefined = undefined;

  /**
   * `module` is a `WebAssembly.Module`. It is typed as `object`, because this signature is published and many users do
   * not have the types of WebAssembly.
   */
  constructor(module: object, table: InternedNames) {
    const lane = {
      parent: (closed: number) => this.#parent(closed),
      resolve: (prefix: number) => this.#resolve(prefix),
      bind: (id: number, start: number, end: number, levels: number) => this.#bind(id, start, end, levels),
      unbind: (levels: number) => this.#unbind(levels),
    };
    this.#exports = new WebAssembly.Instance(module as WebAssembly.Module, { lane }).exports as unknown as Exports;
    this.#exports.prepare();
    this.#table = table;
    const { buffer } = this.#exports.memory;
    this.#buffer = buffer;
    this.#words = new Int32Array(buffer);
    this.input = new Uint8Array(buffer, INPUT, INPUT_CAPACITY);
    this.#newName = new Uint8Array(buffer, NEW_NAME, LONGEST_KERNEL_NAME);
  }

  /**
   * Loads the text that starts at `index` of a window: first `head`, and then `bytes`, which are the UTF-8 of `units`
   * more UTF-16 units. Gives the index in the window at which the loaded text ends, which is earlier if not all fits.
   */
  load(index: number, head: string, bytes?: Uint8Array, units = 0): number {
    this.admit(undefined);
    let { read, written } = head === "" ? { read: 0, written: 0 } : this.#encoder.encodeInto(head, this.input);
    if (bytes !== undefined && read === head.length && written + bytes.length <= INPUT_CAPACITY) {
      this.input.set(bytes, written);
      written += bytes.length;
      read += units;
    }
    this.length = written;
    this.#findings = this.#exports.acceptText(written, read, index);
    return index + read;
  }

  /** The number of line ends in what was loaded. */
  countBreaks(): number {
    return this.#exports.countBreaks(0, this.length, this.#findings);
  }

  /** Frees the input for another use, after letting the current tenant copy its bytes out. */
  admit(tenant: Tenant | undefined): void {
    this.#tenant?.moveOut();
    this.#tenant = tenant;
    this.loads++;
  }

  /**
   * Takes the `length` bytes that the tenant has put in the input. Gives the findings about those from the offset
   * `from` on.
   */
  acceptBytes(from: number, length: number): number {
    return this.#exports.acceptBytes(from, length);
  }

  occurs(byte: number, from: number): boolean {
    return this.#exports.occurs(byte, from) !== 0;
  }

  measure(from: number, to: number, findings: number): Stretch {
    this.#exports.measure(from, to, findings);
    const words = this.#words;
    return { breaks: words[RESULT_BREAKS / 4], units: words[RESULT_UNITS / 4], lastLine: words[RESULT_COLUMN / 4] };
  }

  /** The input with U+007F in place of each byte that is not ASCII. */
  standIns(length: number): string {
    this.#exports.writeStandIns();
    return decodeValid(new Uint8Array(this.#buffer, STAND_INS, length));
  }

  /** Decodes whole characters. Gives undefined for bytes that are not valid, or that XML forbids. */
  decode(bytes: Uint8Array): string | undefined {
    this.admit(undefined);
    this.input.set(bytes);
    const findings = this.acceptBytes(0, bytes.length);
    return findings & REFUSED ? undefined : this.slice(0, bytes.length, (findings & NOT_ASCII) === 0);
  }

  /** A stretch of the input as it is written. */
  slice(from: number, to: number, isAscii: boolean): string {
    return this.#stringAt(INPUT + from, to - from, isAscii);
  }

  /** A value of the input with its line ends normalised, and its references replaced if `decodes`. */
  unescape(from: number, to: number, isAscii: boolean, isAttribute: boolean, decodes: boolean): string {
    return this.#stringAt(UNESCAPED, this.#exports.unescape(from, to, isAttribute, decodes), isAscii);
  }

  #stringAt(address: number, length: number, isAscii: boolean): string {
    if (isAscii || !prefersUtf16()) {
      return decodeValid(new Uint8Array(this.#buffer, address, length));
    }
    this.#utf16 ??= new TextDecoder("utf-16le", { ignoreBOM: true });
    return this.#utf16.decode(new Uint8Array(this.#buffer, UTF16, this.#exports.toUtf16(address, address + length)));
  }

  /** Adds tokens to the state's tape, and moves the state past them. Gives the outcome. */
  scan(state: State, stop: number): number {
    const { tape, scope, settings, index } = state;
    if (this.#namesLearned < tape.names.length) this.#learnNames();
    const inPlace = this.#lendTo(tape);
    this.#state = state;
    const count = this.#exports.scan(
      index,
      stop - index,
      inPlace ? LENT_TAPE + 4 * tape.end : TAPE,
      TAPE_FULL - tape.end,
      settings.maxDepth - state.depth,
      scope.defaultSlot,
      Math.min(settings.maxAttributes, MOST_ATTRIBUTES),
      scope.aliased ? 1 : MOST_ATTRIBUTES,
    );
    this.#state = undefined;

    const words = this.#words;
    if (!inPlace) tape.data.set(words.subarray(TAPE / 4, TAPE / 4 + count), tape.end);
    tape.end += count;
    laneControl.tokens += count >> 2;
    state.index = words[RESULT_INDEX / 4];
    state.depth -= words[RESULT_CLOSED / 4];
    if (state.depth < state.leastDepth) state.leastDepth = state.depth;
    for (let at = STACK / 4, last = at + 4 * words[RESULT_OPENED / 4]; at < last; at += 4) {
      state.openNames[state.depth] = tape.names[words[at + 1]];
      state.openSlots[state.depth++] = words[at] >>> URI_SHIFT;
    }
    return words[RESULT_OUTCOME / 4];
  }

  /**
   * Whether the tape's array lies in the kernel's memory. An empty tape is moved there, unless another tape has that
   * memory.
   */
  #lendTo(tape: Tape): boolean {
    if (tape.data.byteOffset === LENT_TAPE && tape.data.buffer === this.#buffer) return true;
    if (tape.end > 0 || this.#lent?.deref() !== undefined) return false;
    this.#lent = new WeakRef(tape.data = new Int32Array(this.#buffer, LENT_TAPE, TAPE_SIZE));
    return true;
  }

  #learnNames(): void {
    const { names } = this.#table;
    for (; this.#namesLearned < names.length; this.#namesLearned++) {
      const { id, qname, prefix, localName, declares } = names[this.#namesLearned];
      const { read, written } = this.#encoder.encodeInto(qname, this.#newName);
      if (read < qname.length) continue;
      const number = prefix === "" && !declares ? -1 : this.#numberOf(declares && prefix !== "" ? localName : prefix);
      if (!this.#exports.learn(id, written, number, declares)) this.#table.isCrowded = true;
    }
  }

  #numberOf(prefix: string): number {
    if (!this.#prefixNumbers.has(prefix)) this.#prefixNumbers.set(prefix, this.#prefixes.push(prefix) - 1);
    return this.#prefixNumbers.get(prefix)!;
  }

  /** Implements `parent` of `kernel/tags.as`. It gives -1 for the root, which only the TypeScript tokenizer closes. */
  #parent(closed: number): number {
    const state = this.#state!;
    const depth = state.depth - closed;
    if (depth === 1) return -1;
    const slot = state.openSlots[depth - 1];
    const declares = depth === state.scope.depth ? PARENT_DECLARES : 0;
    return slot < MOST_SLOTS ? state.openNames[depth - 1].id | declares | slot << PARENT_SLOT_SHIFT : -1;
  }

  #resolve(prefix: number): number {
    const { scope, settings } = this.#state!;
    const slot = scope.slotOf(this.#prefixes[prefix]);
    return slot < 0 && settings.unboundPrefixes ? 0 : slot < MOST_SLOTS ? slot : -1;
  }

  #bind(id: number, start: number, end: number, levels: number): number {
    const { scope, settings, tape } = this.#state!;
    const name = tape.names[id];
    const prefix = name.prefix === "" ? "" : name.localName;
    const uri = tape.text.slice(start, end);
    if (scope.uris.length >= MOST_SLOTS || bindingFault(prefix, uri) !== undefined) return -1;
    const { aliased } = scope;
    scope.declare(prefix, uri, settings.maxDepth - levels + 1, start);
    // This scan was allowed several prefixed attributes on a tag because no two prefixes shared a URI. If this
    // declaration changes that, the tag is handed over.
    return scope.aliased === aliased ? scope.defaultSlot : -1;
  }

  #unbind(levels: number): number {
    const { scope, settings } = this.#state!;
    if (scope.depth === settings.maxDepth - levels + 1) scope.leave();
    return scope.defaultSlot;
  }
}
