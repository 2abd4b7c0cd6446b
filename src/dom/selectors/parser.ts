/** Turns a CSS selector into a test, with one function for each production of the Selectors standard. */

import { Recent } from "../../syntax/recent.ts";
import { detach } from "../../syntax/text_builder.ts";
import { DOCUMENT } from "../constants.ts";
import type { Element } from "../nodes/element.ts";
import type { ParentNode } from "../nodes/parent_node.ts";
import { Lexer } from "./lexer.ts";
import {
  allOf,
  always,
  anyOf,
  anyType,
  type Combinator,
  hasAttribute,
  inLanguage,
  isEmpty,
  isRoot,
  isScope,
  lookingAhead,
  lookingBack,
  lowerAscii,
  never,
  nth,
  Search,
  type Test,
  typeOf,
  VALUE_TESTS,
} from "./tests.ts";

const recent = /* @__PURE__ */ new Recent<Test>(256);

/** Guards the stack. */
const MAX_DEPTH = 100;
const COMBINATOR = /[>+~]/y;
const MATCHER = /[~|^$*]?=/y;
const NAMESPACE_BAR = /\|(?!=)/y;
const AN_PLUS_B = /(?:(odd)|(even)|([+-]?)(\d*)n(?:[\t\n ]*([+-])[\t\n ]*(\d+))?|([+-]?\d+))(?![\w-])/iy;
const FIRST = [0, 1] as const;
/** The states of a page that someone looks at, in which no element of a parsed document is. */
const STATES =
  /^(?:link|any-link|visited|hover|active|focus|focus-within|focus-visible|target|enabled|disabled|checked)$/;
const OLD_PSEUDO_ELEMENTS = /^(?:before|after|first-line|first-letter)$/;

/** A test for one search, during which the document must not change. `node` is what the search was called on. */
export function matcherOf(selectors: string, node: ParentNode): (element: Element) => boolean {
  const test = recent.get(selectors) ?? recent.add(selectors = detach(selectors), new Parser(selectors).whole());
  const search = new Search(node.nodeType === DOCUMENT ? node.firstElementChild : node);
  return (element) => test(element, search);
}

class Parser extends Lexer {
  #depth = 0;
  #isInHas = false;

  whole(): Test {
    const test = this.#list(() => this.#complex());
    return this.peek() === "" ? test : this.expected("a comma or a combinator");
  }

  /** <selector-list> = <item># */
  #list(item: () => Test): Test {
    const tests = [];
    do {
      this.space();
      tests.push(item());
      this.space();
    } while (this.eat(","));
    return anyOf(tests);
  }

  /** An item of a <forgiving-selector-list>, where a wrong one matches nothing. */
  #forgiven(): Test {
    const [index, depth, isInHas] = [this.index, this.#depth, this.#isInHas];
    try {
      const test = this.#complex();
      if (",)".includes(this.peek())) return test;
    } catch (error) {
      if (this.#depth > MAX_DEPTH) throw error;
    }
    [this.index, this.#depth, this.#isInHas] = [index, depth, isInHas];
    this.skipItem();
    return never;
  }

  /** <complex-selector> = <compound-selector> [ <combinator>? <compound-selector> ]* */
  #complex(): Test {
    let test = this.#compound();
    for (let combinator; (combinator = this.#combinator()) !== undefined;) {
      test = allOf([this.#compound(), lookingBack(combinator, test)]);
    }
    return test;
  }

  /** <relative-selector> = <combinator>? <complex-selector> */
  #relative(): Test {
    const steps: [Combinator, Test][] = [];
    for (let next: Combinator | undefined = this.#combinator() ?? " "; next !== undefined; next = this.#combinator()) {
      steps.push([next, this.#compound()]);
    }
    return steps.reduceRight((rest, [combinator, test]) => lookingAhead(combinator, allOf([test, rest])), always);
  }

  /** <combinator> = '>' | '+' | '~' | white space */
  #combinator(): Combinator | undefined {
    const spaced = this.space();
    const combinator = this.match(COMBINATOR)?.[0] as Combinator | undefined;
    this.space();
    return combinator ?? (spaced && !",)".includes(this.peek()) ? " " : undefined);
  }

  /** <compound-selector> = [ <type-selector>? <subclass-selector>* ]! */
  #compound(): Test {
    const tests = [];
    for (let test = this.#type() ?? this.#subclass(); test !== undefined; test = this.#subclass()) tests.push(test);
    return tests.length > 0 ? allOf(tests) : this.expected("a selector");
  }

  /** <type-selector> = <ns-prefix>? [ <ident-token> | '*' ] */
  #type(): Test | undefined {
    const prefix = this.#namespacePrefix();
    const name = this.eat("*") ? null : this.ident();
    if (name === undefined) return prefix === undefined ? undefined : this.expected("a name");
    return ({ _name }) => (name === null || _name.localName === name) && (prefix !== "" || _name.uri === "");
  }

  /** <ns-prefix> = [ <ident-token> | '*' ]? '|' */
  #namespacePrefix(): "*" | "" | undefined {
    const { index } = this;
    const isAny = this.eat("*");
    const isNamed = !isAny && this.ident() !== undefined;
    if (this.match(NAMESPACE_BAR)) {
      return isNamed ? this.fail("no prefix can be declared, so use *|") : isAny ? "*" : "";
    }
    this.index = index;
    return undefined;
  }

  /** <subclass-selector> = <id-selector> | <class-selector> | <attribute-selector> | <pseudo-class-selector> */
  #subclass(): Test | undefined {
    if (this.eat("#")) return hasAttribute("id", false, valueTest("=", this.#name()));
    if (this.eat(".")) return hasAttribute("class", false, valueTest("~=", this.#name()));
    if (this.eat("[")) return this.#attribute();
    if (this.eat("&")) return isScope;
    return this.eat(":") ? this.#pseudo() : undefined;
  }

  /** <attribute-selector> = '[' <wq-name> [ <attr-matcher> <value> <attr-modifier>? ]? ']' */
  #attribute(): Test {
    this.space();
    const [prefix, name] = [this.#namespacePrefix(), this.#name()];
    this.space();
    const matcher = this.match(MATCHER)?.[0];
    const test = matcher === undefined ? () => true : this.#value(matcher);
    this.close("]");
    return hasAttribute(name, prefix === "*", test);
  }

  /** [ <string-token> | <ident-token> ] [ i | s ]? */
  #value(matcher: string): (value: string) => boolean {
    this.space();
    const wanted = this.string() ?? this.ident() ?? this.expected("a name or a quoted value");
    this.space();
    const modifier = lowerAscii(this.ident() ?? "s");
    if (modifier === "s") return valueTest(matcher, wanted);
    const test = modifier === "i" ? valueTest(matcher, lowerAscii(wanted)) : this.expected(`"i", "s" or "]"`);
    return (value) => test(lowerAscii(value));
  }

  /** <pseudo-class-selector> = ':' <ident-token> | ':' <function-token> <any-value> ')' */
  #pseudo(): Test {
    const isPseudoElement = this.eat(":");
    const name = lowerAscii(this.#name());
    if (isPseudoElement || OLD_PSEUDO_ELEMENTS.test(name)) return this.#pseudoElement(name);
    if (!this.eat("(")) return structural(name) ?? (STATES.test(name) ? never : this.#unknown(name));
    if (++this.#depth > MAX_DEPTH) this.fail(`it is nested more than ${MAX_DEPTH} deep`);
    this.space();
    const test = this.#function(name);
    this.close(")");
    this.#depth--;
    return test;
  }

  /** It can only end a selector, and is never an element. */
  #pseudoElement(name: string): Test {
    if (!OLD_PSEUDO_ELEMENTS.test(name)) this.#unknown(name);
    this.space();
    return this.#depth === 0 && ",".includes(this.peek()) ? never : this.fail(`::${name} must end the selector`);
  }

  #function(name: string): Test {
    if (name === "is" || name === "where") return this.#list(() => this.#forgiven());
    if (name === "has") return this.#has();
    if (name === "lang") return inLanguage(this.#name());
    if (name === "not") {
      const test = this.#list(() => this.#complex());
      return (element, search) => !test(element, search);
    }
    const [, last, kind] = /^nth-(last-)?(child|of-type)$/.exec(name) ?? this.#unknown(`${name}()`);
    return nth(this.#anPlusB(), last !== undefined, kind === "child" ? this.#of() : typeOf);
  }

  /** :has( <relative-selector-list> ) */
  #has(): Test {
    if (this.#isInHas) this.fail(":has() cannot stand inside :has()");
    this.#isInHas = true;
    const test = this.#list(() => this.#relative());
    this.#isInHas = false;
    return test;
  }

  /** <an+b> = odd | even | <integer> | <n-dimension> [ [ '+' | '-' ] <signless-integer> ]? */
  #anPlusB(): [step: number, offset: number] {
    const [, odd, even, sign, step, side = "", offset = "0", alone] = this.match(AN_PLUS_B) ?? this.expected("an+b");
    if (odd || even) return [2, odd ? 1 : 0];
    return alone ? [0, Number(alone)] : [Number(sign + (step || 1)), Number(side + offset)];
  }

  /** [ of <selector-list> ]? */
  #of(): (element: Element, search: Search) => unknown {
    if (!this.space() || !this.match(/of(?![\w-])/iy)) return anyType;
    const test = this.#list(() => this.#complex());
    return (element, search) => test(element, search) || null;
  }

  #name(): string {
    return this.ident() ?? this.expected("a name");
  }

  #unknown(name: string): never {
    this.fail(`there is no pseudo-class :${name}; a name is matched without its prefix`);
  }
}

function valueTest(matcher: string, wanted: string): (value: string) => boolean {
  const test = VALUE_TESTS[matcher];
  return (value) => test(value, wanted);
}

function structural(name: string): Test | undefined {
  if (name === "root") return isRoot;
  if (name === "scope") return isScope;
  if (name === "empty") return isEmpty;
  const [, place, kind] = /^(first|last|only)-(child|of-type)$/.exec(name) ?? [];
  if (place === undefined) return undefined;
  const sides = place === "only" ? [false, true] : [place === "last"];
  return allOf(sides.map((fromEnd) => nth(FIRST, fromEnd, kind === "child" ? anyType : typeOf)));
}
