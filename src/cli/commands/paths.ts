/** `xylem paths`: the distinct paths of elements and attributes, with counts. */
import { readAll } from "../../reading/read_all.ts";
import { printable } from "../../syntax/fault.ts";
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { ROOT_CHILDREN } from "../../reading/parts/records.ts";
import { ATTRIBUTE, END, START, type Tape } from "../../tokenizer/tape.ts";
import type { Request } from "../arguments/request.ts";
import { JOBS_OPTION, NAMESPACE_OPTION } from "../arguments/shared.ts";
import type { Command, Job } from "../command.ts";
import type { Terminal } from "../io/terminal.ts";

export const command: Command = {
  usage: ["paths [FILE...]"],
  about: `Prints each distinct path of an element or attribute, after its count and a tab. Each path can be given to
    xylem select.`,
  options: {
    ns: NAMESPACE_OPTION,
    limit: { value: "N", help: "print at most N paths" },
    jobs: JOBS_OPTION,
  },
  examples: ["xylem paths feed.xml"],
  start,
};

class PathNode {
  count = 0;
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
}

/** A tree of paths as plain data: each path after its parent, which it names by its index. The first is the root. */
type Counts = [parent: number, step: string, isAttribute: boolean, count: number][];

function countsOf(root: PathNode): Counts {
  const counts: Counts = [[-1, "", false, 0]];
  const nodes = [root];
  for (let parent = 0; parent < nodes.length; parent++) {
    const { attributes, elements } = nodes[parent];
    for (const children of [attributes, elements]) {
      for (const [step, child] of children) {
        nodes.push(child);
        counts.push([parent, step, children === attributes, child.count]);
      }
    }
  }
  return counts;
}

function addCounts(root: PathNode, counts: Counts): void {
  const nodes = [root];
  for (const [index, step, isAttribute, count] of counts.slice(1)) {
    const parent = nodes[index];
    nodes.push(parent.add(isAttribute ? parent.attributes : parent.elements, step, count));
  }
}

type Speller = (tape: Tape, index: number, attribute: boolean) => string;

/** Spells names as `select` matches them under the same `--ns`; a namespace that has no prefix there shows its URI. */
function speller(namespaces: Record<string, string> | undefined): Speller {
  if (!namespaces) return (tape, index) => tape.name(index).qname;
  const bound = Object.entries({ ...namespaces, xml: XML_NAMESPACE }).filter(([prefix]) => prefix !== "");
  const prefixes = new Map(bound.map(([prefix, uri]) => [uri, `${prefix}:`]));
  return (tape, index, attribute) => {
    const uri = tape.uri(index);
    const { prefix, localName, qname } = tape.name(index);
    if (prefix !== "" && uri === "") return qname;
    const unprefixed = attribute ? "" : namespaces[""] ?? "";
    return (uri === unprefixed ? "" : prefixes.get(uri) ?? `{${printable(uri)}}`) + localName;
  };
}

/**
 * Yields a line for each path: an element, then its attributes, then its children, each in order of first appearance.
 */
function* lines(root: PathNode): Generator<string> {
  const waiting: [string, PathNode][] = [["", root]];
  for (let next; (next = waiting.pop());) {
    const [path, node] = next;
    if (node !== root) yield `${node.count}\t${path}\n`;
    for (const [step, { count }] of node.attributes) yield `${count}\t${path}/@${step}\n`;
    for (const [step, child] of [...node.elements].reverse()) waiting.push([`${path}/${step}`, child]);
  }
}

function start(request: Request, terminal: Terminal): Job {
  const root = new PathNode();
  const limit = request.wholeNumber("limit", 0) ?? Infinity;
  const spell = speller(request.namespaces);

  /**
   * Adds `each` to the count of every path in the tape, and gives the element that is open at its end. `each` is 0 for
   * the head of a file, which every share reads again and which must be counted only once.
   */
  function count(tape: Tape, node: PathNode, each: number): PathNode {
    for (let index = 0; index < tape.end; index = tape.next(index)) {
      const kind = tape.kind(index);
      if (kind === START) node = node.add(node.elements, spell(tape, index, false), each);
      else if (kind === END) node = node.parent!;
      else if (kind === ATTRIBUTE && !tape.name(index).declares) {
        node.add(node.attributes, spell(tape, index, true), each);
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
