/** Says when the jobs at a node can be done, and does them in an order in which several edits agree. */

import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from "../../tree/layout.ts";
import { dropNil, nilOf } from "../changes/attributes.ts";
import { Inserter } from "../changes/insert.ts";
import { planRemove } from "../changes/remove.ts";
import { scopeIn } from "../changes/scopes.ts";
import { childAfter, childrenOf } from "../document/node.ts";
import type { Tools } from "../edit.ts";
import type { Builder } from "./builder.ts";
import type { Job, PassingDocument, PassingNode } from "./document.ts";
import { LOOKAHEAD } from "./reader.ts";

/** Where a job does its work: `"self"` is for a new value or name, and `"gone"` for a removal. */
type Turn = "before" | "self" | "start" | "end" | "after" | "instead" | "gone";

function turnOf({ edit, node, addition }: Job): Turn {
  if (node.kind === ATTRIBUTE_NODE || edit.verb === "rename") return "self";
  if (edit.verb === "set") return addition?.elements ? "end" : "self";
  return edit.verb === "remove" ? "gone" : edit.at;
}

/** The job that takes a node away: any removal, or a replacement that no later edit of the node overrules. */
export function fatalJob(node: PassingNode): Job | undefined {
  let fatal: Job | undefined;
  let rank = -1;
  for (const job of node.jobs!) {
    const turn = turnOf(job);
    if (turn === "gone") return job;
    if (job.node !== node || job.rank < rank || job.addition || (turn !== "instead" && turn !== "self")) continue;
    [fatal, rank] = [turn === "instead" ? job : undefined, job.rank];
  }
  return fatal;
}

/** Joins the jobs that would each create a child of the same name or, as the editor does for one edit, any child. */
function withSharedElements(jobs: readonly Job[], isOneEdit: boolean): Job[] {
  const joined = new Map<Job | string, Job>();
  for (const job of jobs) {
    const paths = job.addition?.elements;
    const name = paths?.[0].names[0];
    const key = !name ? job : isOneEdit ? "" : `${name.uri ?? name.prefix} ${name.localName}`;
    const first = joined.get(key);
    joined.set(key, first ? { ...first, addition: { elements: [...first.addition!.elements!, ...paths!] } } : job);
  }
  return [...joined.values()];
}

/** Each method gives false, and does nothing, if more of the input must be read first. */
export class Jobs {
  readonly #builder: Builder;
  readonly #document: PassingDocument;
  readonly #tools: Tools;
  readonly #isOneEdit: boolean;
  readonly #mayWriteAtText: boolean;

  constructor(builder: Builder) {
    const { document, style, seekers } = this.#builder = builder;
    const inserter = new Inserter(document, style, (insertions) => insertions.map((each) => document.nodesOf(each)));
    this.#document = document;
    this.#tools = { document, style, inserter };
    this.#isOneEdit = seekers.every(({ route }) => route.edit === seekers[0].route.edit);
    this.#mayWriteAtText = seekers.some(({ route: { edit, findsText, needsTrees } }) =>
      (findsText || needsTrees) && edit.verb !== "remove" && edit.verb !== "rename"
    );
  }

  /** The start tag of a nil element must wait for its end, since a job at one of its children may give it content. */
  mayLoseNil(node: PassingNode): boolean {
    return this.#mayWriteAtText && node.inside !== undefined && nilOf(this.#document, node) !== undefined;
  }

  /** Takes such an element when it has been read. */
  settleNil(element: PassingNode): void {
    const { prefixes } = scopeIn(this.#document, element);
    const bringsContent = (child: PassingNode, job: Job) => {
      const turn = turnOf(job);
      if (turn === "self") return child.kind === TEXT_NODE && job.edit.verb === "set" && !fatalJob(child);
      const isBeside = turn === "before" || turn === "after" || (turn === "instead" && fatalJob(child) === job);
      return isBeside && this.#tools.inserter.snippetOf(job.value, prefixes, false).isContent;
    };
    const children = childrenOf(element.inside!) as PassingNode[];
    if (children.some((child) => child.jobs?.some((job) => bringsContent(child, job)))) {
      dropNil(this.#document, element);
    }
  }

  /** Removes or replaces a node. What is inserted beside it stays. */
  takeAway(node: PassingNode, fatal: Job): boolean {
    if (node.isOpen || (node.next === undefined && node.parent!.isOpen) || !this.#isReady(fatal)) return false;
    if (node.jobs!.length > 1) {
      const jobs = [...this.#due(node, "before"), ...this.#due(node, "after")];
      if (!jobs.every((job) => this.#isReady(job))) return false;
      this.#run(jobs);
    }
    // As in the editor, text goes first, since it decides whether the node has a line of its own.
    const { next } = node;
    const removal = next?.kind === TEXT_NODE && node.kind !== TEXT_NODE &&
      next.jobs?.find((job) => turnOf(job) === "gone");
    if (turnOf(fatal) !== "gone") this.#run([fatal]);
    else planRemove(this.#document, removal ? [next, node] : [node])();
    return true;
  }

  /** Does what must be done before the start of a node is written. */
  enter(node: PassingNode): boolean {
    const jobs = [...this.#due(node, "before"), ...this.#due(node, "self"), ...this.#due(node, "start")];
    const changesTag = this.#contentChangesTag(node);
    if (changesTag && node.isOpen) return false;
    if (changesTag) jobs.push(...this.#due(node, "end"));
    if (!jobs.every((job) => this.#isReady(job))) return false;
    // An earlier value for a text node gives way to a later one for its element.
    const text = jobs.findLast((job) => job.node === node && job.edit.verb === "set" && !job.addition);
    for (const child of text && node.inside && !this.#isOneEdit ? childrenOf(node.inside) as PassingNode[] : []) {
      child.jobs &&= child.jobs.filter((job) => job.edit.verb !== "set" || job.rank > text!.rank);
    }
    const isRemoval = ({ edit }: Job) => edit.verb === "remove";
    this.#run(this.#isOneEdit ? jobs : [...jobs.filter(isRemoval), ...jobs.filter((job) => !isRemoval(job))]);
    if (changesTag) node.jobs = this.#due(node, "after");
    return true;
  }

  /** Does the insertions at one place. */
  insert(node: PassingNode, turn: "end" | "after"): boolean {
    const jobs = this.#due(node, turn);
    if (!jobs.every((job) => this.#isReady(job))) return false;
    this.#run(jobs);
    return true;
  }

  /** `<a/>` gets an end tag, and a nil element loses its attribute. A leaf that cannot have content is refused at once. */
  #contentChangesTag(node: PassingNode): boolean {
    const { inside } = node;
    if (inside === undefined) return node.kind !== ELEMENT_NODE;
    return inside.endTag.from === inside.endTag.to || nilOf(this.#document, node) !== undefined;
  }

  #due(node: PassingNode, turn: Turn): Job[] {
    const jobs = node.jobs!.filter((job) => turnOf(job) === turn);
    if (jobs.length < 2) return jobs;
    jobs.sort((a, b) => a.rank - b.rank);
    return turn === "end" ? withSharedElements(jobs, this.#isOneEdit) : jobs;
  }

  #isReady(job: Job): boolean {
    const { edit, node, addition } = job;
    const turn = turnOf(job);
    if (turn === "gone") return true;
    if (turn === "self") {
      const setsContent = edit.verb === "set" && addition === undefined;
      return !setsContent || !node.isOpen || childrenOf(node.inside!).some(({ kind }) => kind === ELEMENT_NODE);
    }
    if (turn === "after" && !seesAhead(node.parent!, node.next)) return false;
    if (turn === "start" && node.inside !== undefined && !seesAhead(node, childAfter(node))) return false;
    const isInside = turn === "start" || turn === "end";
    return edit.options.indent === false || (this.#knowsLayout(node.parent!) && (!isInside || this.#knowsLayout(node)));
  }

  #knowsLayout(parent: PassingNode): boolean {
    const { place, reading } = this.#document;
    if (parent.kind === DOCUMENT_NODE && !reading.settings.fragment) return true;
    return !parent.isOpen || parent.wordsAt >= 0 || this.#builder.horizon >= place + LOOKAHEAD;
  }

  /** The jobs of one search are planned together, as they are in the editor. */
  #run(jobs: readonly Job[]): void {
    const document = this.#document;
    for (let from = 0, to = 0; from < jobs.length; from = to) {
      const { edit, rank, addition, node } = jobs[from];
      const targets = [];
      for (; jobs[to]?.rank === rank && jobs[to].addition === addition; to++) {
        if (jobs[to].node.parent !== undefined) targets.push({ match: [jobs[to].node], value: jobs[to].value });
      }
      const owner = node.kind === ATTRIBUTE_NODE ? node.parent : node;
      // The editor plans all of one edit before it changes anything, so its scopes stay as they were read.
      if (this.#isOneEdit && owner?.inside !== undefined && owner.origin === undefined) scopeIn(document, owner);
      edit.plan(this.#tools, targets, addition)();
      if (this.#isOneEdit) document.scopeChanges = 0;
    }
  }
}

/** Whether enough siblings are read to place XML: up to the next element, or past a comment and its line end. */
function seesAhead(parent: PassingNode, node: PassingNode | undefined): boolean {
  for (let others = 0; node !== undefined && parent.isOpen; node = node.next) {
    if (node.kind === ELEMENT_NODE || (node.kind !== TEXT_NODE && ++others > 1)) return true;
  }
  return !parent.isOpen;
}
