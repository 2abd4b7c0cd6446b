/** What the object builder knows of an open element. */
import type { InScope } from "../../reading/prefixes.ts";
import type { RuleState } from "../rules.ts";
import type { ElementPath, OpenElement } from "./paths.ts";

export type Entries = Record<string, unknown>;

/** There is one frame for each depth, and all elements at that depth reuse it. */
export class BuilderFrame implements OpenElement {
  parent: OpenElement | undefined;
  qname = "";
  rule: RuleState | undefined = undefined;
  path: ElementPath | undefined = undefined;
  inScope: InScope | undefined = undefined;
  keepsSpace: boolean | undefined = undefined;
  inner: BuilderFrame | undefined = undefined;
  /** Undefined while the element has no attributes and no children. */
  object: Entries | undefined = undefined;
  /** How many of the object's first keys are for attributes. */
  attributeCount = 0;
  attributeKeys: Set<string> | undefined = undefined;
  /** The index at which the element's text starts in the builder's `#pieces`. */
  firstPiece = 0;
  /** It has text that is not all white space. */
  hasText = false;
  /** The key of its latest child; `""` before the first. */
  childKey = "";
  /** The id of that child's name. */
  childId = 0;
  /** An earlier child had `childKey` too. */
  repeats = false;
  /** The array under `childKey`, once it has been made or looked up. */
  list: unknown[] | undefined = undefined;

  constructor(parent: OpenElement | undefined) {
    this.parent = parent;
  }

  reset(qname: string, rule: RuleState | undefined, firstPiece: number): void {
    this.qname = qname;
    this.rule = rule;
    this.path = this.object = this.attributeKeys = undefined;
    this.attributeCount = 0;
    this.firstPiece = firstPiece;
    this.hasText = false;
    this.childKey = "";
  }
}
