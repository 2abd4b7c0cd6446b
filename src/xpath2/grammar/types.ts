/** The grammar of types and of node tests (XPath 2.0, section 2.5.3). */

import { isNcName, trimSpace } from "../../syntax/chars.ts";
import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  INSTRUCTION_NODE,
  TEXT_NODE,
} from "../../tree/tree.ts";
import type { NameTest, NodeTest } from "../../xpath/ast.ts";
import { nameTest } from "../../xpath/expressions.ts";
import { compileTest } from "../../xpath/matcher.ts";
import type { Site } from "../expressions/construct.ts";
import type { Target } from "../expressions/types.ts";
import { WRONG_TYPE } from "../values/failure.ts";
import { NodeItem } from "../values/items.ts";
import { ANY_ITEM, atomicType, type ItemType, type SequenceType } from "../values/sequence_types.ts";
import { isAtomicType, XS_NAMESPACE } from "../values/types.ts";
import type { Scope } from "./scope.ts";
import { Tokens } from "./tokens.ts";

export interface KindTest extends ItemType {
  /** The kind of node, if it is only one. */
  readonly kind?: number;
  /** The test of XPath 1.0 that means the same. A name test does so only on an axis of this kind of node. */
  readonly plain?: NodeTest;
}

const KIND_TESTS = /^(node|text|comment|processing-instruction|document-node|(schema-)?(element|attribute))$/;

export class TypeParser {
  protected readonly tokens: Tokens;
  protected readonly scope: Scope;

  constructor(source: string, scope: Scope) {
    this.tokens = new Tokens(source);
    this.scope = scope;
  }

  wholeType(): SequenceType {
    const type = this.sequenceType();
    if (!this.tokens.at("")) throw this.tokens.unexpected("the end of the type");
    return type;
  }

  protected site(): Site {
    return { source: this.tokens.source, position: this.tokens.token.position, isCompatible: this.scope.isCompatible };
  }

  /** SequenceType ::= 'empty-sequence' '(' ')' | ItemType ('?' | '*' | '+')? */
  protected sequenceType(): SequenceType {
    const { tokens } = this;
    const { position } = tokens.token;
    if (this.#takeEmptyCall("empty-sequence")) return { text: "empty-sequence()", item: ANY_ITEM, least: 0, most: 0 };
    const item = this.#itemType();
    const occurs = tokens.take("?", "*", "+");
    const [least, most] = [occurs === "?" || occurs === "*" ? 0 : 1, occurs === "*" || occurs === "+" ? Infinity : 1];
    return { text: tokens.source.slice(position, tokens.end), item, least, most };
  }

  /** SingleType ::= AtomicType '?'? */
  protected singleType(): Target {
    const { position } = this.tokens.token;
    const type = this.#atomicType();
    if (type === "NOTATION" || type === "anyAtomicType") {
      throw this.tokens.error(`Nothing can be cast to xs:${type}`, "XPST0080", position);
    }
    return { type, allowsEmpty: this.tokens.take("?") !== undefined, uriOf: this.scope.uriOf };
  }

  /** ItemType ::= KindTest | 'item' '(' ')' | AtomicType */
  #itemType(): ItemType {
    if (this.atKindTest()) return this.kindTest();
    return this.#takeEmptyCall("item") ? ANY_ITEM : atomicType(this.#atomicType());
  }

  /** AtomicType ::= QName */
  #atomicType(): string {
    if (this.tokens.token.type === "callee") throw this.tokens.unexpected("a type");
    const { text, position } = this.tokens.token;
    const name = this.#typeName();
    if (isAtomicType(name)) return name;
    throw this.tokens.error(`Unknown atomic type ${text}`, "XPST0051", position);
  }

  /** The name without `xs:`, or `""` if it is in another namespace. */
  #typeName(): string {
    const { uri, localName } = this.scope.resolve(this.site(), this.tokens.name("a type"), this.scope.uriOf(""));
    return uri === XS_NAMESPACE ? localName : "";
  }

  protected atKindTest(): boolean {
    return this.tokens.token.type === "callee" && KIND_TESTS.test(this.tokens.token.text);
  }

  /** KindTest ::= DocumentTest | ElementTest | AttributeTest | PITest | ('comment' | 'text' | 'node') '(' ')' */
  protected kindTest(): KindTest {
    const { text: word } = this.tokens.advance();
    this.tokens.expect("(");
    const test = this.#insideKindTest(word);
    this.tokens.expect(")");
    return test;
  }

  #insideKindTest(word: string): KindTest {
    switch (word) {
      case "node":
        return this.#testOf(undefined, { type: word });
      case "text":
      case "comment":
        return this.#testOf(word === "text" ? TEXT_NODE : COMMENT_NODE, { type: word });
      case "processing-instruction":
        return this.#testOf(INSTRUCTION_NODE, { type: word, target: this.#target() });
      case "document-node":
        return this.#documentTest();
      case "element":
      case "attribute":
        return this.#namedTest(word === "element" ? ELEMENT_NODE : ATTRIBUTE_NODE);
      default: {
        const site = this.site();
        const name = this.scope.resolve(site, this.tokens.name("a name"));
        throw this.tokens.error(`No schema declares ${name}`, "XPST0008", site.position);
      }
    }
  }

  /** (NCName | StringLiteral)? */
  #target(): string | undefined {
    const { tokens } = this;
    if (tokens.at(")")) return undefined;
    const { type, position } = tokens.token;
    const target = type === "string" ? trimSpace(tokens.string()) : tokens.name("a name");
    if (isNcName(target)) return target;
    throw tokens.error(
      "The target of an instruction is a name with no colon",
      type === "string" ? WRONG_TYPE : undefined,
      position,
    );
  }

  /** (ElementTest | SchemaElementTest)? */
  #documentTest(): KindTest {
    const root = this.atKindTest() && this.tokens.token.text.endsWith("element") ? this.kindTest() : undefined;
    return {
      kind: DOCUMENT_NODE,
      matches(item) {
        if (!(item instanceof NodeItem) || item.node !== 0) return false;
        if (root === undefined) return true;
        const content = item.tree.children(0).filter((child) => item.tree.kind(child) <= TEXT_NODE);
        return content.length === 1 && root.matches(new NodeItem(item.tree, content[0]));
      },
    };
  }

  /** ((QName | '*') (',' TypeName '?'?)?)? */
  #namedTest(kind: number): KindTest {
    const { tokens } = this;
    const site = this.site();
    const test = this.#testOf(
      kind,
      this.nameTest(site, tokens.at(")") || tokens.take("*") ? "*" : tokens.name("a name")),
    );
    if (!tokens.take(",")) return test;
    const { text, position } = tokens.token;
    const type = this.#typeName();
    if (!isAtomicType(type) && !/^(untyped|anyType|anySimpleType|NMTOKENS|IDREFS|ENTITIES)$/.test(type)) {
      throw tokens.error(`Unknown type ${text}`, "XPST0008", position);
    }
    if (kind === ELEMENT_NODE) tokens.take("?");
    const types = kind === ELEMENT_NODE ? /^(untyped|anyType)$/ : /^(untypedAtomic|any(Atomic|Simple)?Type)$/;
    return types.test(type) ? test : { kind, matches: () => false };
  }

  protected nameTest(site: Site, written: string): NameTest {
    if (!written.startsWith("*")) this.scope.resolve(site, written);
    return { ...nameTest(written), position: site.position };
  }

  #testOf(kind: number | undefined, plain: NodeTest): KindTest {
    const { matchesUris, uriOf } = this.scope;
    const axis = kind === ATTRIBUTE_NODE ? "attribute" : "self";
    const matcher = compileTest(axis, plain, ({ prefix }) => matchesUris ? uriOf(prefix) ?? "" : undefined);
    return {
      kind,
      plain,
      matches(item) {
        if (!(item instanceof NodeItem)) return false;
        matcher.bind(item.tree.names);
        return matcher.matches(item.tree.tag(item.node));
      },
    };
  }

  #takeEmptyCall(word: string): boolean {
    if (this.tokens.token.type !== "callee" || !this.tokens.take(word)) return false;
    this.tokens.expect("(");
    this.tokens.expect(")");
    return true;
  }
}
