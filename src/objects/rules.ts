/** Finds the elements that the options `arrays` and `raw` name. */
import { Automaton, type PathState } from "../paths/automaton.ts";
import { PathNode } from "../paths/node.ts";
import { cannotUse, optionsError } from "../syntax/advice.ts";
import { isQName } from "../syntax/chars.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import { Recent } from "../syntax/recent.ts";
import { detach } from "../syntax/text_builder.ts";
import { createName, type Name, sharedNames } from "../tokenizer/interned_names.ts";
import type { Tape } from "../tokenizer/tape.ts";

export interface Treatment {
  isArray: boolean;
  isRaw: boolean;
}

/** How far an element matches the paths of `arrays` and `raw`. The `payload` tells how to treat the element. */
export type RuleState = PathState<Treatment, Treatment>;

/** How the names in a path match, besides as they are written. */
interface Matching {
  stripPrefixes: boolean;
  namespaces: Namespaces | undefined;
}

export class Rules {
  /** The state of the document, outside the root. */
  readonly start: RuleState;
  readonly hasRaw: boolean;
  /** The paths, for the finder of near misses. It compares local names alone where a prefix need not be as written. */
  readonly looseRoot: PathNode<Treatment> = newNode();
  readonly #automaton: Automaton<Treatment, Treatment>;

  constructor(arrays: readonly string[], raw: readonly string[], matching: Matching) {
    this.#automaton = new Automaton((nodes) => ({
      isArray: nodes.some(({ value }) => value.isArray),
      isRaw: nodes.some(({ value }) => value.isRaw),
    }), matching.namespaces);
    const root = newNode();
    for (const path of arrays) follow(root, "arrays", path, matching).value.isArray = true;
    for (const path of raw) follow(root, "raw", path, matching).value.isRaw = true;
    for (const path of [...arrays, ...raw]) {
      const loose = matching.namespaces ? path.replace(/[^/]*:/g, "") : path;
      follow(this.looseRoot, "", loose, {
        stripPrefixes: matching.stripPrefixes || !!matching.namespaces,
        namespaces: undefined,
      });
    }
    this.start = this.#automaton.stateOf([root]);
    this.hasRaw = raw.length > 0;
  }

  /** The state of the element whose start tag is `token`. */
  child(parent: RuleState, tape: Tape, token: number): RuleState {
    return this.#automaton.child(parent, tape, token);
  }

  /** As `child`, for an element that is on no tape. */
  childNamed(parent: RuleState, qname: string, uri: string): RuleState {
    return this.#automaton.step(parent, "child", sharedNames(), createName(qname, -1), uri);
  }
}

/** Programs read many small documents with the same options, and building the rules costs more than reading one. */
const recent = /* @__PURE__ */ new Recent<Rules>(32);

export function rulesFor(arrays: readonly string[], raw: readonly string[], matching: Matching): Rules {
  const key = JSON.stringify([checkList("arrays", arrays), checkList("raw", raw), matching]);
  return recent.get(key) ?? recent.add(key, new Rules(arrays.map(detach), raw.map(detach), matching));
}

function checkList(option: string, list: readonly string[]): readonly string[] {
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return list;
  throw cannotUse(`the option ${option}`, "it must be an array of element names or /paths");
}

function newNode(): PathNode<Treatment> {
  return new PathNode<Treatment>({ isArray: false, isRaw: false });
}

/** A path that does not start with a slash, such as a name alone, may start at any depth. */
function follow(root: PathNode<Treatment>, option: string, path: string, matching: Matching): PathNode<Treatment> {
  let node = root;
  for (const [, separator, test] of (path.startsWith("/") ? path : `//${path}`).matchAll(/(\/\/?)([^/]*)/g)) {
    if (test !== "*" && !isQName(test.replace(/^\*:|:\*$/, ""))) {
      throw optionsError(
        `Cannot use "${path}"`,
        { before: " in ", option },
        `: each step must be an element's name or "*"`,
      );
    }
    const anyPrefix = matching.stripPrefixes && test !== "*" && !test.includes(":");
    const axis = separator === "//" ? "descendant" : "child";
    node = anyPrefix || test[0] === "*" || !matching.namespaces
      ? node.step(axis, anyPrefix ? `*:${test}` : test, newNode)
      : node.stepWhere(axis, writtenOrBound(test, matching.namespaces), newNode());
  }
  return node;
}

/** The keys of objects have the document's prefixes, so those match even where `namespaces` binds others. */
function writtenOrBound(test: string, namespaces: Namespaces): (name: Name, uri: string) => boolean {
  const { prefix, localName } = createName(test, -1);
  const bound = namespaces[prefix];
  return (name, uri) =>
    (localName === "*" || localName === name.localName) && (prefix === name.prefix || uri === bound);
}
