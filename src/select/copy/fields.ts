/** Each match as a row of fields, where each field is the first node on a path down from the match. */
import { Automaton, type PathState } from "../../paths/automaton.ts";
import type { Collector } from "../../reading/batches.ts";
import type { Namespaces } from "../../syntax/namespace_options.ts";
import { TextBuilder } from "../../syntax/text_builder.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import * as tokens from "../../tokenizer/tape.ts";
import { spelling } from "../../xpath/expressions.ts";
import { split } from "../branches.ts";
import { UNFINISHED } from "../element_tree.ts";
import type { ParsedXPath } from "../parse.ts";
import { newNode } from "../path_layer.ts";
import type { Selector } from "../selector.ts";
import type { ElementReader } from "../walk.ts";
import { type ByteOutput, DECLINED } from "./output.ts";
import { CopyingWalk } from "./walk.ts";

// V8 folds a module's own constants into its code, but loads an imported one at each use.
const { CDATA, END, START, TEXT } = tokens;

/** The token that is the whole value, or else the text. Undefined if the field selects nothing. */
export type FieldValue = number | string | undefined;

/** Writes the line of one row. */
export type FieldCopier = (output: ByteOutput, tape: tokens.Tape, window: Uint8Array, values: FieldValue[]) => void;

/** Its payload is the indexes of the fields that end there. */
type State = PathState<number[], number[]>;

export interface FieldPaths {
  readonly automaton: Automaton<number[], number[]>;
  readonly start: State;
  readonly count: number;
}

/** Undefined unless each field is a path with no predicates to an element or an attribute. */
export function pathsOf(fields: readonly ParsedXPath[], namespaces: Namespaces | undefined): FieldPaths | undefined {
  const automaton = new Automaton<number[], number[]>((nodes) => nodes.flatMap(({ value }) => value), namespaces);
  const root = newNode<number>();
  for (const [index, { expression, forms }] of fields.entries()) {
    const branches = forms ? undefined : split(expression);
    if (branches?.length !== 1) return undefined;
    const [{ anchor, moves, ending }] = branches;
    const isSimple = ending?.type === "element" || ending?.type === "attribute" && !ending.deep;
    if (anchor !== "context" || !isSimple || moves.some(({ predicates }) => predicates.length > 0)) return undefined;
    let node = moves.reduce(
      (from, { deep, test }) => from.step(deep ? "descendant" : "child", spelling(test), newNode),
      root,
    );
    if (ending.type === "attribute") node = node.step("attribute", spelling(ending.test), newNode);
    node.value.push(index);
  }
  return { automaton, start: automaton.stateOf([root]), count: fields.length };
}

export function fieldLines(
  selector: Selector,
  reader: TapeReader,
  paths: FieldPaths,
  copyRow: FieldCopier,
): Collector<(string | undefined)[] | Uint8Array> {
  const fields = new FieldReader(reader, paths);
  return new CopyingWalk(selector, reader, {
    enter() {},
    leave() {},
    beginElement: () => new FieldReader(reader, paths),
    endElement: (ended: FieldReader) => ended.texts(),
  }, {
    copy(output, window, token) {
      fields.reset();
      const next = fields.readElement(token);
      if (next === UNFINISHED) return DECLINED;
      copyRow(output, reader.tape, window, fields.values);
      return next;
    },
  });
}

/** Finds the values of the fields in one element. */
class FieldReader implements ElementReader {
  readonly values: FieldValue[];
  readonly #reader: TapeReader;
  readonly #paths: FieldPaths;
  /** Those of the open elements. */
  readonly #states: State[] = [];
  #depth = 0;
  /** The fields whose elements are open and have more than one token of text, from the outside in. */
  readonly #gathering: { field: number; depth: number; text: TextBuilder }[] = [];

  constructor(reader: TapeReader, paths: FieldPaths) {
    this.#reader = reader;
    this.#paths = paths;
    this.values = Array.from({ length: paths.count });
  }

  reset(): void {
    for (let field = 0; field < this.values.length; field++) this.values[field] = undefined;
    if (this.#depth > 0) this.#depth = this.#gathering.length = 0;
  }

  /** Turns the tokens among the values into text, which outlasts the tape. */
  texts(): (string | undefined)[] {
    const { values } = this;
    values.forEach((value, field) => values[field] = typeof value === "number" ? this.#reader.tape.view(value) : value);
    return values as (string | undefined)[];
  }

  readElement(from: number): number {
    const { tape } = this.#reader;
    const gathering = this.#gathering;
    for (let token = from; token < tape.end; token = tape.after(token)) {
      const kind = tape.kind(token);
      if (kind === START) this.#startTag(tape, token);
      else if (kind === END) {
        while (gathering.length > 0 && gathering[gathering.length - 1].depth === this.#depth) {
          const { field, text } = gathering.pop()!;
          this.values[field] = text.take();
        }
        if (--this.#depth === 0) return tape.next(token);
      } else if (gathering.length > 0 && (kind === TEXT || kind === CDATA)) this.#gather(token);
    }
    this.texts();
    return UNFINISHED;
  }

  #startTag(tape: tokens.Tape, tag: number): void {
    const { values } = this;
    const { automaton, start } = this.#paths;
    const outer = this.#depth === 0 ? undefined : this.#states[this.#depth - 1];
    const state = this.#states[this.#depth++] = outer === undefined ? start : automaton.child(outer, tape, tag);
    const content = tape.after(tag);
    for (let token = tape.next(tag); state.wantsAttributes && token < content; token = tape.next(token)) {
      const { payload } = automaton.attribute(state, tape, token);
      for (let i = 0; i < payload.length; i++) if (!tape.name(token).declares) values[payload[i]] ??= token;
    }
    for (let i = 0; i < state.payload.length; i++) {
      const field = state.payload[i];
      if (values[field] !== undefined) continue;
      const isLeaf = tape.next(content) < tape.end && tape.kind(tape.next(content)) === END &&
        (tape.kind(content) === TEXT || tape.kind(content) === CDATA);
      values[field] = isLeaf ? content : "";
      if (!isLeaf) this.#gathering.push({ field, depth: this.#depth, text: new TextBuilder() });
    }
  }

  #gather(token: number): void {
    const more = this.#reader.tape.view(token);
    for (const { text } of this.#gathering) {
      if (text.length + more.length > this.#reader.settings.maxTokenLength) throw this.#reader.tooLong(token);
      text.add(more);
    }
  }
}
