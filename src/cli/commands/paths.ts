/** `xylem paths`: the distinct paths of elements and attributes, with counts. */
import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { ATTRIBUTE, END, KIND, START, type Tape } from "../../tokenizer/tape.ts";
import type { Request } from "../arguments/request.ts";
import { NAMESPACE_OPTION } from "../arguments/shared.ts";
import type { Command, Job } from "../command.ts";
import { tapesOf } from "../io/tapes.ts";
import type { Terminal } from "../io/terminal.ts";

export const command: Command = {
  usage: ["paths [FILE...]"],
  about: `Prints each distinct path of an element or attribute, after its count and a tab. Each path can be given to
    xylem select.`,
  options: {
    ns: NAMESPACE_OPTION,
    limit: { value: "N", help: "print at most N paths" },
  },
  examples: ["xylem paths feed.xml"],
  start,
};

class PathNode {
  count = 0;
  readonly elements = new Map<string, PathNode>();
  readonly attributes = new Map<string, PathNode>();

  constructor(readonly parent?: PathNode) {}

  /** Counts one more element or attribute named `step` under this path. */
  add(children: Map<string, PathNode>, step: string): PathNode {
    let child = children.get(step);
    if (!child) children.set(step, child = new PathNode(this));
    child.count++;
    return child;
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
    return (uri === unprefixed ? "" : prefixes.get(uri) ?? `{${uri}}`) + localName;
  };
}

/** Each path's line, with a parent before its attributes and its children, and those as they first appeared. */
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

  function count(tape: Tape, node: PathNode): PathNode {
    for (let index = 0; index < tape.end; index += 4) {
      const kind = tape.data[index] & KIND;
      if (kind === START) node = node.add(node.elements, spell(tape, index, false));
      else if (kind === END) node = node.parent!;
      else if (kind === ATTRIBUTE && !tape.name(index).declares) node.add(node.attributes, spell(tape, index, true));
    }
    return node;
  }

  return {
    async read({ chunks, options }) {
      let open = root;
      for await (const { tape } of tapesOf(chunks, options)) open = count(tape, open);
    },
    async finish() {
      let left = limit;
      for (const line of lines(root)) {
        if (left-- === 0) return;
        if (terminal.print(line)) await terminal.flush();
      }
    },
  };
}
