/** One XPath, made ready to be followed through any number of inputs. */
import type { Automaton, PathState } from "../paths/automaton.ts";
import type { Records } from "../reading/parts/records.ts";
import type { Namespaces } from "../syntax/namespace_options.ts";
import type { ReaderTraits } from "../tokenizer/options.ts";
import type { Expression } from "../xpath/ast.ts";
import { compileXPath, type Query } from "../xpath/compile.ts";
import type { ToNumber } from "../xpath/values.ts";
import type { Branch } from "./branches.ts";
import type { Compile, Gate } from "./gates.ts";
import { type Held, holdingOf, ownedBranches } from "./holding.ts";
import { needNodes, type ParsedXPath, parseSelector } from "./parse.ts";
import { PathLayer, type Paths } from "./path_layer.ts";
import { recordsOf } from "./records.ts";
import { compileTail, type Tail } from "./tail.ts";

interface GateStop {
  readonly gate: Gate;
  readonly behind: Paths<Tail | GateStop, Stops>;
}

/** What happens at an element that paths have reached. */
export interface Stops {
  /** One for each branch that ends at this element. */
  readonly tails: readonly Tail[];
  readonly gates: readonly GateStop[];
  /** Caches the state that follows the gates. The key has a letter for each gate: `y` if it was passed, `n` if not. */
  readonly passed: Map<string, State>;
}

export type State = PathState<(Tail | GateStop)[], Stops>;

export class Selector {
  readonly xpath: string;
  readonly held: Held;
  /** The whole expression. */
  readonly query: Query;
  readonly branches: readonly Branch[];
  /** Every match is an element, and is known to match at its start tag. */
  readonly decidesAtTags: boolean;
  readonly automaton: Automaton<(Tail | GateStop)[], Stops>;
  /** The state of the document, outside the root. */
  readonly start: State;
  /** Describes the selected elements to the code that splits a file into parts, for the option `part`. */
  readonly records: Records;
  /** For the `TapeReader`. Trees record the positions of their nodes, which needs all of the text decoded. */
  readonly traits: ReaderTraits;

  /** Throws `XPathError` for a bad expression, an unbound prefix, a variable, or a value that is no node-set. */
  constructor(given: string | ParsedXPath, namespaces: Namespaces | undefined, toNumber?: ToNumber) {
    const parsed = (given as ParsedXPath | undefined)?.expression
      ? given as ParsedXPath
      : parseSelector(given as string, "a stream");
    const { source: xpath, expression } = needNodes(parsed, "Objects are made of nodes");
    const compile = (part: Expression) => compileXPath(part, xpath, { xpathNamespaces: namespaces, toNumber });
    this.xpath = xpath;
    this.query = compile(expression);
    const { held, branches } = holdingOf(expression);
    this.held = held;
    this.branches = ownedBranches(branches);
    this.decidesAtTags = held === "nothing" && branches.every(({ ending }) => ending!.type === "element");
    this.records = recordsOf(this.branches, namespaces, held === "document" ? xpath : undefined);
    this.traits = { valuesOnly: this.decidesAtTags };
    const laid = layBranches(this.branches, namespaces, compile, (branch) => compileTail(branch, compile));
    this.automaton = laid.automaton;
    this.start = laid.start;
  }
}

/** What a `Matcher` follows. */
export type LaidBranches = Pick<Selector, "automaton" | "start">;

export function layBranches(
  branches: readonly Branch[],
  namespaces: Namespaces | undefined,
  compile: Compile,
  tailOf: (branch: Branch) => Tail,
): LaidBranches {
  const layer = new PathLayer<Tail | GateStop, Stops>(namespaces, stopsOf, (gate, behind) => ({ gate, behind }));
  const paths = layer.newPaths();
  for (const branch of branches) layer.follow(paths.root, branch.moves, compile).value.push(tailOf(branch));
  layer.finish();
  return { automaton: layer.automaton, start: paths.start };
}

function stopsOf(stops: readonly (Tail | GateStop)[]): Stops {
  const gates = stops.filter((stop) => "gate" in stop);
  return { tails: stops.filter((stop) => "query" in stop), gates, passed: new Map() };
}
