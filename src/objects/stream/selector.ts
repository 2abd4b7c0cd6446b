/**
 * Turns an XPath into paths of the path automaton, and works out which of its steps need a tree.
 *
 * Each operand of a union is a branch. The automaton follows a branch's leading steps tag by tag, and the remaining
 * steps are its tail. A gate holds the predicates that a start tag alone decides, such as `[@id = 1]`.
 */
import { Automaton, type Namespaces, type PathState } from "../../paths/automaton.ts";
import { PathNode } from "../../paths/node.ts";
import type { Records } from "../../reading/parts/records.ts";
import type { ReaderTraits } from "../../tokenizer/options.ts";
import { type Expression, typeOf } from "../../xpath/ast.ts";
import { compileXPath, type Query } from "../../xpath/compile.ts";
import { UnboundNameError, XPathError } from "../../xpath/error.ts";
import { parseXPath } from "../../xpath/parser.ts";
import { levelOf, readsOf } from "../../xpath/reads.ts";
import { type Branch, split, tailOf } from "../../select/branches.ts";
import { nameTest, spelling } from "../../xpath/expressions.ts";
import { Gate } from "../../select/gates.ts";
import { recordsOf } from "../../select/records.ts";

/** What happens at an element that a path has reached. */
export interface Stop {
  /** One query for each branch that ends at this element. It runs the branch's tail on a tree of the element. */
  readonly tails: Query[];
  /** The paths go on from `behind` if the element passes the gate. */
  readonly gates: { readonly gate: Gate; readonly behind: PathNode<Stop> }[];
}

export interface Stops extends Stop {
  /** Caches the state that follows the gates. The key has a letter for each gate: `y` if it was passed, `n` if not. */
  readonly passed: Map<string, State>;
}

export type State = PathState<Stop, Stops>;

/**
 * What must be held to find the matches:
 * - `"nothing"`: each element at which a branch ends is a match;
 * - `"tag"`: the matches are attributes of that element;
 * - `"element"`: they are somewhere in a tree of it;
 * - `"document"`: only a tree of the whole input will do.
 */
export type Needs = "nothing" | "tag" | "element" | "document";

export class Selector {
  readonly xpath: string;
  readonly needs: Needs;
  /** The whole expression. */
  readonly query: Query;
  /** Empty if the document is needed. */
  readonly #branches: readonly Branch[];
  readonly automaton: Automaton<Stop, Stops>;
  /** The state of the document, outside the root. */
  readonly start: State;
  readonly #namespaces: Namespaces | undefined;

  /** Throws `XPathError` for a bad expression, an unbound prefix, a variable, or a value that is no node-set. */
  constructor(xpath: string, namespaces: Namespaces | undefined) {
    if (typeof xpath !== "string") throw new TypeError(`Cannot stream objects without an XPath, such as "/feed/entry"`);
    const expression = parseXPath(xpath);
    const [variable] = readsOf(expression).variables;
    if (variable !== undefined) {
      const { name, position } = variable;
      throw new UnboundNameError("variable", name, `The variable $${name} has no value in a stream`, xpath, position);
    }
    this.xpath = xpath;
    this.#namespaces = namespaces;
    this.query = this.#compile(expression);
    const type = typeOf(expression);
    if (type !== "node-set") {
      throw new XPathError(`Objects are made of nodes, but this expression gives a ${type}`, xpath, 0);
    }
    const branches = split(expression)?.flatMap(ownersOfAttributes) ?? [];
    this.needs = needsOf(branches);
    this.#branches = this.needs === "document" ? [] : branches;
    this.automaton = new Automaton(stopsOf, namespaces);
    const root = newNode();
    for (const branch of this.#branches) this.#lay(root, branch);
    this.start = this.automaton.stateOf([root]);
  }

  /** Describes the selected elements to the code that splits a file into parts, for the option `part`. */
  get records(): Records {
    return recordsOf(this.#branches, this.#namespaces);
  }

  /**
   * The traits for the `TapeReader`. Trees record the positions of their nodes, which needs all of the text decoded, so
   * `valuesOnly` is set only if no tree is built.
   */
  get traits(): ReaderTraits {
    return { valuesOnly: this.needs === "nothing" };
  }

  /** Whether every branch starts at the root, so that the context node makes no difference. */
  get isAbsolute(): boolean {
    return this.#branches.every(({ anchor }) => anchor === "root");
  }

  #lay(root: PathNode<Stop>, branch: Branch): void {
    const context = { namespaces: this.#namespaces, compile: (expression: Expression) => this.#compile(expression) };
    let node = root;
    for (const { deep, test, predicates } of branch.moves) {
      node = node.step(deep ? "descendant" : "child", spelling(test), newNode);
      if (predicates.length === 0) continue;
      const behind = newNode();
      node.value.gates.push({ gate: new Gate(predicates, context), behind });
      node = behind;
    }
    node.value.tails.push(this.#compile(tailOf(branch)));
  }

  #compile(expression: Expression): Query {
    return compileXPath(expression, this.xpath, { xpathNamespaces: this.#namespaces });
  }
}

function newNode(): PathNode<Stop> {
  return new PathNode<Stop>({ tails: [], gates: [] });
}

function stopsOf(nodes: readonly PathNode<Stop>[]): Stops {
  return {
    tails: nodes.flatMap(({ value }) => value.tails),
    gates: nodes.flatMap(({ value }) => value.gates),
    passed: new Map(),
  };
}

/** Splits `a//@id` in two, for `a` and for its descendants, so that each ends at the element with the attribute. */
function ownersOfAttributes(branch: Branch): Branch[] {
  const { moves, tail, ending } = branch;
  if (ending?.type !== "attribute" || !ending.deep) return [branch];
  const own = { ...branch, tail: tail.slice(-1), ending: { ...ending, deep: false } };
  const below = { ...own, moves: [...moves, { deep: true, test: nameTest("*"), predicates: [] }] };
  return moves.length === 0 ? [below] : [own, below];
}

function needsOf(branches: readonly Branch[]): Needs {
  const staysInside = (branch: Branch) => branch.moves.length > 0 && levelOf(tailOf(branch), 0, 0) >= 0;
  if (branches.length === 0 || !branches.every(staysInside)) return "document";
  if (branches.every(({ ending }) => ending?.type === "element")) return "nothing";
  return branches.every(({ ending }) => ending?.type === "attribute") ? "tag" : "element";
}
