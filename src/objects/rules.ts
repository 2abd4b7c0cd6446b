/** Finds the elements that the options `arrays` and `raw` name. */
import { Automaton, type PathState } from "../paths/automaton.ts";
import { PathNode } from "../paths/node.ts";
import { optionsError } from "../syntax/advice.ts";
import { isQName } from "../syntax/chars.ts";
import { Recent } from "../syntax/recent.ts";
import { detach } from "../syntax/text_builder.ts";
import { createName, sharedNames } from "../tokenizer/interned_names.ts";
import type { Tape } from "../tokenizer/tape.ts";

export interface Treatment {
  isArray: boolean;
  isRaw: boolean;
}

/** How far an element matches the paths of `arrays` and `raw`. The `payload` tells how to treat the element. */
export type RuleState = PathState<Treatment, Treatment>;

export class Rules {
  /** The state of the document, outside the root. */
  readonly start: RuleState;
  readonly hasRaw: boolean;
  readonly #automaton = new Automaton<Treatment, Treatment>((nodes) => ({
    isArray: nodes.some(({ value }) => value.isArray),
    isRaw: nodes.some(({ value }) => value.isRaw),
  }));

  constructor(arrays: readonly string[], raw: readonly string[], stripPrefixes: boolean) {
    const root = newNode();
    for (const path of arrays) follow(root, "arrays", path, stripPrefixes).value.isArray = true;
    for (const path of raw) follow(root, "raw", path, stripPrefixes).value.isRaw = true;
    this.start = this.#automaton.stateOf([root]);
    this.hasRaw = raw.length > 0;
  }

  /** The state of the element whose start tag is `token`. */
  child(parent: RuleState, tape: Tape, token: number): RuleState {
    return this.#automaton.child(parent, tape, token);
  }

  /** As `child`, for an element that is on no tape. */
  childNamed(parent: RuleState, qname: string): RuleState {
    return this.#automaton.step(parent, "child", sharedNames(), createName(qname, -1), "");
  }
}

/** Programs read many small documents with the same options, and building the rules costs more than reading one. */
const recent = /* @__PURE__ */ new Recent<Rules>(32);

export function rulesFor(arrays: readonly string[], raw: readonly string[], stripPrefixes: boolean): Rules {
  const key = JSON.stringify([checkList("arrays", arrays), checkList("raw", raw), stripPrefixes]);
  return recent.get(key) ?? recent.add(key, new Rules(arrays.map(detach), raw.map(detach), stripPrefixes));
}

function checkList(option: string, list: readonly string[]): readonly string[] {
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return list;
  throw new TypeError(`Cannot use the option ${option}: it must be an array of element names or /paths`);
}

function newNode(): PathNode<Treatment> {
  return new PathNode<Treatment>({ isArray: false, isRaw: false });
}

/** A path that does not start with a slash, such as a name alone, may start at any depth. */
function follow(root: PathNode<Treatment>, option: string, path: string, stripPrefixes: boolean): PathNode<Treatment> {
  let node = root;
  for (const [, separator, test] of (path.startsWith("/") ? path : `//${path}`).matchAll(/(\/\/?)([^/]*)/g)) {
    if (test !== "*" && !isQName(test.replace(/^\*:|:\*$/, ""))) {
      throw optionsError(
        `Cannot use "${path}"`,
        { before: " in ", option },
        `: each step must be an element's name or "*"`,
      );
    }
    const anyPrefix = stripPrefixes && test !== "*" && !test.includes(":");
    node = node.step(separator === "//" ? "descendant" : "child", anyPrefix ? `*:${test}` : test, newNode);
  }
  return node;
}
