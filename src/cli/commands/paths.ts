/** `xylem paths`: the distinct paths of elements and attributes, with counts. */
import { readAll } from "../../reading/read_all.ts";
import { quote } from "../../syntax/fault.ts";
import { detach } from "../../syntax/text_builder.ts";
import { ROOT_CHILDREN } from "../../reading/parts/records.ts";
import { ATTRIBUTE, CDATA, END, START, type Tape, TEXT } from "../../tokenizer/tape.ts";
import type { Request } from "../arguments/request.ts";
import { ENTRY_OPTION, JOBS_OPTION, limitOf, NAMESPACE_OPTION } from "../arguments/shared.ts";
import type { Command, Job } from "../command.ts";
import type { Terminal } from "../io/terminal.ts";
import { speller } from "../speller.ts";

export const command: Command = {
  usage: ["paths [FILE...]"],
  about: `Prints each distinct path of an element or attribute, after its count and a tab. Each path can be given to
    xylem select.`,
  options: {
    ns: NAMESPACE_OPTION,
    samples: { help: "after another tab, the first two different values of each path" },
    limit: { value: "N", help: "print at most N paths" },
    jobs: JOBS_OPTION,
    entry: ENTRY_OPTION,
  },
  examples: ["xylem paths feed.xml"],
  start,
};

const MOST_SAMPLES = 2;
/** `quote` cuts a value of this length short. */
const SAMPLE_LENGTH = 61;

class PathNode {
  count = 0;
  readonly samples: string[] = [];
  readonly elements = new Map<string, PathNode>();
  readonly attributes = new Map<string, PathNode>();

  constructor(readonly parent?: PathNode) {}

  /** Counts more elements or attributes named `step` under this path. */
  add(children: Map<string, PathNode>, step: string, count: number): PathNode {
    let child = children.get(step);
    if (!child) children.set(step, child = new PathNode(this));
    child.count += count;
    return child;
  }

  addSample(value: string): void {
    const sample = value.trimStart().slice(0, SAMPLE_LENGTH).trimEnd();
    const isWanted = sample !== "" && this.samples.length < MOST_SAMPLES && !this.samples.includes(sample);
    if (isWanted) this.samples.push(detach(sample));
  }

  line(path: string): string {
    const samples = this.samples.length > 0 ? `\t${this.samples.map(quote).join(", ")}` : "";
    return `${this.count}\t${path}${samples}\n`;
  }
}

/** A tree of paths as plain data: each path after its parent, which it names by its index. The first is the root. */
type Counts = [parent: number, step: string, isAttribute: boolean, count: number, samples: string[]][];

function countsOf(root: PathNode): Counts {
  const counts: Counts = [[-1, "", false, 0, []]];
  const nodes = [root];
  for (let parent = 0; parent < nodes.length; parent++) {
    const { attributes, elements } = nodes[parent];
    for (const children of [attributes, elements]) {
      for (const [step, child] of children) {
        nodes.push(child);
        counts.push([parent, step, children === attributes, child.count, child.samples]);
      }
    }
  }
  return counts;
}

function addCounts(root: PathNode, counts: Counts): void {
  const nodes = [root];
  for (const [index, step, isAttribute, count, samples] of counts.slice(1)) {
    const parent = nodes[index];
    nodes.push(parent.add(isAttribute ? parent.attributes : parent.elements, step, count));
    for (const sample of samples) nodes.at(-1)!.addSample(sample);
  }
}

/**
 * Yields a line for each path: an element, then its attributes, then its children, each in order of first appearance.
 */
function* lines(root: PathNode): Generator<string> {
  const waiting: [string, PathNode][] = [["", root]];
  for (let next; (next = waiting.pop());) {
    const [path, node] = next;
    if (node !== root) yield node.line(path);
    for (const [step, attribute] of node.attributes) yield attribute.line(`${path}/@${step}`);
    for (const [step, child] of [...node.elements].reverse()) waiting.push([`${path}/${step}`, child]);
  }
}

function start(request: Request, terminal: Terminal): Job {
  const root = new PathNode();
  const limit = limitOf(request);
  const spellName = speller(request.namespaces);
  const spell = (tape: Tape, index: number, isAttribute: boolean) =>
    spellName ? spellName(tape.name(index), tape.uri(index), isAttribute) : tape.name(index).qname;
  const wantsSamples = request.has("samples");
  /** The start of the text since the last tag, while samples of it are wanted. */
  let text = "";

  function endText(node: PathNode): void {
    node.addSample(text);
    text = "";
  }

  /**
   * Adds `each` to the count of every path in the tape, and gives the element that is open at its end. `each` is 0 for
   * the head of a file, which every share reads again and which must be counted only once.
   */
  function count(tape: Tape, node: PathNode, each: number): PathNode {
    const samples = wantsSamples && each > 0;
    for (let index = 0; index < tape.end; index = tape.next(index)) {
      const kind = tape.kind(index);
      if (text !== "" && (kind === START || kind === END)) endText(node);
      if (kind === START) node = node.add(node.elements, spell(tape, index, false), each);
      else if (kind === END) node = node.parent!;
      else if (kind === ATTRIBUTE && !tape.name(index).declares) {
        const attribute = node.add(node.attributes, spell(tape, index, true), each);
        if (samples && attribute.samples.length < MOST_SAMPLES) attribute.addSample(tape.value(index));
      } else if (samples && (kind === TEXT || kind === CDATA) && node.samples.length < MOST_SAMPLES) {
        text = (text + tape.value(index)).trimStart().slice(0, SAMPLE_LENGTH);
      }
    }
    return node;
  }

  return {
    records: ROOT_CHILDREN,
    async read(input) {
      const own = new PathNode();
      let open = own;
      try {
        await readAll(input.open({}, { valuesOnly: true }), ({ tape }) => ({
          readTape: () => void (open = count(tape, open, input.inHead ? 0 : 1)),
        }));
      } finally {
        endText(open);
        input.tell(countsOf(own));
      }
    },
    hear: (counts: Counts) => addCounts(root, counts),
    async finish() {
      let left = limit;
      for (const line of lines(root)) {
        if (left-- === 0) return;
        if (terminal.print(line)) await terminal.flush();
      }
    },
  };
}
