/** The elements of the rule files, seen with their includes and the parameters of abstract patterns filled in. */
import { resolveLocation } from "../reading/locations.ts";
import { isBlank } from "../syntax/chars.ts";
import { quote } from "../syntax/fault.ts";
import { ELEMENT_NODE, TEXT_NODE, type Tree } from "../tree/tree.ts";
import { SchematronError } from "./error.ts";

const SCHEMATRON_NAMESPACE = "http://purl.oclc.org/dsdl/schematron";
const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";
const INCLUDES = ["include", "extends", "xsl:include", "xsl:import"];
/** An include of one of these stands for its children. */
const WRAPPERS = ["schema", "xsl:stylesheet", "xsl:transform"];
/** These are for people or for other tools, and their content is never read. */
const NOTES = ["title", "p", ""];
/** Only these may have assertions inside them. */
const HOLDERS = ["pattern", "rules", "rule"];
const RULE_PARTS = ["pattern", "rule", "assert", "report", "include", "extends"];
const PARAMETER = /\$([\p{L}_][\p{L}\p{M}\p{N}_.-]*)/gu;

export interface RuleFile {
  readonly location: string;
  readonly tree: Tree;
  /** All the files of the rules, by location. */
  readonly others: ReadonlyMap<string, RuleFile>;
}

export class Element {
  readonly file: RuleFile;
  readonly node: number;
  /** `rule` for an element of Schematron, `xsl:key` for one of XSLT, and `""` for any other. */
  readonly kind: string;
  /** The element that holds this one, or that includes it. */
  readonly #outer: Element | undefined;
  readonly #parameters: ReadonlyMap<string, string> | undefined;

  constructor(file: RuleFile, node: number, outer?: Element, parameters = outer && outer.#parameters) {
    const { uri, localName } = file.tree.name(node);
    this.file = file;
    this.node = node;
    this.kind = uri === SCHEMATRON_NAMESPACE ? localName : uri === XSLT_NAMESPACE ? `xsl:${localName}` : "";
    this.#outer = outer;
    this.#parameters = parameters;
  }

  /** The name as it is written, for a message. */
  get name(): string {
    return quote(this.file.tree.name(this.node).qname);
  }

  get isXslt(): boolean {
    return this.kind.startsWith("xsl:");
  }

  /** The location of the file that this element includes, if it is an include. */
  get included(): string | undefined {
    if (!INCLUDES.includes(this.kind) || this.attribute("rule") !== undefined) return undefined;
    return resolveLocation(this.required("href").trim().split("#")[0], this.file.location);
  }

  /** The same element, in which `$name` stands for the value of that parameter. */
  withParameters(parameters: ReadonlyMap<string, string> | undefined): Element {
    return new Element(this.file, this.node, this.#outer, parameters);
  }

  /** The same element, with the parameters that hold at `user`. */
  usedBy(user: Element): Element {
    return this.withParameters(user.#parameters);
  }

  attribute(name: string): string | undefined {
    const { tree } = this.file;
    const parameters = this.#parameters;
    for (let at = this.node + 1, end = tree.content(this.node); at < end; at++) {
      if (tree.name(at).qname !== name) continue;
      const value = tree.text(at);
      return parameters ? value.replace(PARAMETER, (written, key) => parameters.get(key) ?? written) : value;
    }
    return undefined;
  }

  /** An attribute that is a name or a keyword, without the spaces around it. */
  token(name: string): string | undefined {
    return this.attribute(name)?.trim();
  }

  required(name: string): string {
    return this.attribute(name) ?? this.fail(`The element ${this.name} needs the attribute "${name}"`);
  }

  /** The child elements and the text between them. */
  content(): (Element | string)[] {
    const { tree } = this.file;
    return tree.children(this.node).flatMap((child): (Element | string)[] => {
      if (tree.kind(child) === TEXT_NODE) return [tree.text(child)];
      return tree.kind(child) === ELEMENT_NODE ? new Element(this.file, child, this).#expanded() : [];
    });
  }

  /** The content without the white space that only lays it out. */
  significantContent(): (Element | string)[] {
    return this.content().filter((each) => typeof each !== "string" || !isBlank(each));
  }

  /**
   * The children that are Schematron or XSLT, but for titles and paragraphs. One whose kind is not `allowed` is refused,
   * since it might hold a rule.
   */
  children(...allowed: string[]): Element[] {
    return this.content().filter((child): child is Element => {
      if (typeof child === "string") return false;
      const isNote = NOTES.includes(child.kind);
      if (!isNote && !allowed.includes(child.kind)) child.refuse(`inside ${this.name}`);
      if (!HOLDERS.includes(child.kind)) child.#refuseRulesInside(isNote);
      return !isNote;
    });
  }

  /** Refuses attributes that would change what the element means. */
  refuseAttributes(...names: string[]): void {
    const name = names.find((name) => this.attribute(name) !== undefined);
    if (name) this.fail(`The attribute "${name}" of ${this.name} is not supported`, "unsupported");
  }

  refuse(where = "here"): never {
    this.fail(`The element ${this.name} is not supported ${where}`, "unsupported");
  }

  fail(reason: string, code?: string, cause?: unknown): never {
    const { location, tree } = this.file;
    throw new SchematronError(reason, { location, ...tree.tagStart(this.node)! }, cause ? { code, cause } : { code });
  }

  /** Refuses the rules that would never run: those inside this element, or itself if its namespace is mistyped. */
  #refuseRulesInside(isNote: boolean): void {
    if (this.kind === "" && RULE_PARTS.includes(this.file.tree.name(this.node).localName)) {
      this.fail(`The element ${this.name} is not in the namespace ${SCHEMATRON_NAMESPACE}`);
    }
    const [rule] = ofKind(elementsOf(this.file, this.node), ...isNote ? RULE_PARTS : ["assert", "report"]);
    rule?.refuse(`inside ${this.name}`);
  }

  #expanded(): (Element | string)[] {
    const { included } = this;
    if (included === undefined) return [this];
    for (let outer = this.#outer; outer; outer = outer.#outer) {
      if (outer.file === this.file && outer.node === this.node) this.fail(`${quote(included)} includes itself`);
    }
    const file = this.file.others.get(included)!;
    const [, id] = this.required("href").trim().split("#");
    const node = id
      ? elementsOf(file).find((each) => (each.token("id") ?? each.token("xml:id")) === id)?.node
      : file.tree.root;
    const target = new Element(
      file,
      node ?? this.fail(`${quote(included)} has no element with the id ${quote(id)}`),
      this,
    );
    if (target.kind === "") this.fail(`${quote(included)} holds no Schematron, but the element ${target.name}`);
    return this.kind === "extends" || WRAPPERS.includes(target.kind) ? target.content() : target.#expanded();
  }
}

/** All the elements inside a node of a file, as they are written. */
export function elementsOf(file: RuleFile, top = 0): Element[] {
  const { tree } = file;
  const elements = [];
  for (let node = top + 1; node < tree.end(top); node++) {
    if (tree.kind(node) === ELEMENT_NODE) elements.push(new Element(file, node));
  }
  return elements;
}

export function ofKind(elements: readonly Element[], ...kinds: string[]): Element[] {
  return elements.filter(({ kind }) => kinds.includes(kind));
}
