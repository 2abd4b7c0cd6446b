/** Reads fields from a tree: that of one element, or of the whole document. */

import { XmlLimitError } from "../../syntax/errors.ts";
import type { Settings } from "../../tokenizer/options.ts";
import { released } from "../../tree/node.ts";
import { innerXml } from "../../tree/serialize.ts";
import { ATTRIBUTE_NODE, NONE, type Tree } from "../../tree/tree.ts";
import { Invalid, invalid, join } from "../issues.ts";
import { inputFault } from "./input_faults.ts";
import type { Field } from "./field.ts";
import { List } from "./item_list.ts";
import type { Answer, Queries } from "./queries.ts";

/** An object or array whose parts are being read. */
class Frame {
  readonly field: Field;
  /** An object's node, or an array's. */
  readonly nodes: readonly number[];
  readonly item: number;
  readonly results = new List();

  constructor(field: Field, nodes: readonly number[], item: number) {
    this.field = field;
    this.nodes = nodes;
    this.item = item;
  }
}

/** Stands for the result of a frame that has just been pushed. */
const PENDING = Symbol("pending");
/** Three for each level of the deepest document that can be read. */
const MAX_FRAMES = 3_000_000;
/** Comments and instructions are matched only to pass over them. */
const ESCAPED_REFERENCE = /<!--.*?-->|<\?.*?\?>|&amp;(#\d+|#x[\da-fA-F]+|[\p{L}_][\p{L}\p{M}\d_.-]*);/gsu;

/** Each result is an `Invalid` if there are issues. */
export class TreeReader {
  readonly #queries: Queries;
  readonly #maxLength: number;
  readonly #decodes: boolean;
  readonly #frames: Frame[] = [];

  constructor(queries: Queries, { maxTokenLength, decode }: Settings) {
    this.#queries = queries;
    this.#maxLength = maxTokenLength;
    this.#decodes = decode;
  }

  /** The result of a field in a context. */
  read(field: Field, tree: Tree, node: number): unknown {
    return this.#complete(this.#enter(field, tree, node, NONE), tree);
  }

  /** The result of a scalar or object whose node is known. */
  readAt(field: Field, tree: Tree, node: number): unknown {
    return this.#complete(this.#use(node, field, tree, NONE), tree);
  }

  /** The result of one item of an array. */
  readItem(array: Field, tree: Tree, node: number): unknown {
    return placed(this.#complete(this.#enter(array.item!, tree, node, node), tree), tree, node);
  }

  /** A loop, as a recursive schema goes as deep as the document. */
  #complete(result: unknown, tree: Tree): unknown {
    const frames = this.#frames;
    while (frames.length > 0) {
      const { field, nodes, item, results } = frames[frames.length - 1];
      const isArray = field.kind === "array";
      if (result !== PENDING) results.add(isArray ? placed(result, tree, nodes[results.items.length]) : result);
      const index = results.items.length;
      if (index === (isArray ? nodes.length : field.fields.length)) {
        frames.pop();
        result = isArray
          ? field.array(results.items, results.isFaulty)
          : field.object(results.items, field.census && this.#strangers(field, tree, nodes[0], item));
      } else if (isArray) result = this.#enter(field.item!, tree, nodes[index], nodes[index]);
      else result = this.#enter(field.fields[index], tree, nodes[0], item);
    }
    return result;
  }

  #enter(field: Field, tree: Tree, node: number, item: number): unknown {
    const { expression, otherwise } = field;
    const queries = this.#queries;
    queries.item = item;
    let answer = expression === undefined ? node : queries.ask(expression, field, tree, node);
    if (otherwise !== undefined && (answer === NONE || (answer as number[]).length === 0)) {
      answer = queries.ask(otherwise, field, tree, node);
    }
    return this.#use(answer, field, tree, item);
  }

  #use(answer: Answer, field: Field, tree: Tree, item: number): unknown {
    if (answer === NONE) return field.absent();
    if (field.kind === "scalar") {
      if (typeof answer === "number") return this.#scalar(field, tree, answer);
      const { value } = answer as Exclude<Answer, number | readonly number[]>;
      return typeof value === "string" ? field.scalar(field.decode(released(tree, value))) : field.computed(value);
    }
    // Past this, some field is being read at a node where it is being read already.
    if (this.#frames.length > Math.min(tree.size * this.#queries.fieldCount, MAX_FRAMES)) {
      throw new TypeError(`Cannot read with a schema that never ends: ${field.xpath} comes back to the same node`);
    }
    this.#frames.push(new Frame(field, typeof answer === "number" ? [answer] : answer as number[], item));
    return PENDING;
  }

  #scalar(field: Field, tree: Tree, node: number): unknown {
    const text = field.codec!.kind === "raw" ? this.#raw(tree, node) : released(tree, tree.text(node));
    if (text.length > this.#maxLength) {
      const cause = `The text of ${field.xpath} is longer than ${this.#maxLength} characters`;
      throw inputFault(
        new XmlLimitError("maxTokenLength", cause, { line: tree.line(node) ?? 1, column: 1, offset: 0 }),
      );
    }
    return field.scalar(placed(field.decode(text), tree, node));
  }

  /** References that were left as written are text in the tree, and must not be escaped a second time. */
  #raw(tree: Tree, node: number): string {
    const xml = innerXml(tree, node);
    return this.#decodes ? xml : xml.replace(ESCAPED_REFERENCE, (whole, name) => name ? `&${name};` : whole);
  }

  /** The children and attributes of a strict object in which no field selects anything. */
  #strangers({ census, xpath }: Field, tree: Tree, node: number, item: number): Invalid | undefined {
    const queries = this.#queries;
    queries.item = item;
    const named = census!.named ? queries.get(census!.named, xpath).select(tree, node) : [];
    let faults: Invalid | undefined;
    let next = 0;
    for (const held of queries.get(census!.held, xpath).select(tree, node)) {
      while (next < named.length && named[next] < held) next++;
      if (next < named.length && named[next] < tree.end(held)) continue;
      const kind = tree.kind(held) === ATTRIBUTE_NODE ? "attribute" : "element";
      const message = `No field reads the ${kind} "${tree.name(held).qname}"`;
      faults = join(faults, invalid(`unknown_${kind}`, message).at(xpath, tree.line(held)));
    }
    return faults;
  }
}

function placed(result: unknown, tree: Tree, node: number): unknown {
  return typeof result === "object" && result instanceof Invalid ? result.at(undefined, tree.line(node)) : result;
}
