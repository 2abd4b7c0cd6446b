/**
 * What a schema is made of once its documents are read: the components of XML Schema Part 1, section 2.2. They say
 * what the schema means, and nothing of how it is checked.
 */
import type { XsdPlace } from "./error.ts";
import type { QName, SchemaNames } from "./qnames.ts";
import type { Pattern } from "../datatypes/pattern/pattern.ts";

export interface Schema {
  readonly names: SchemaNames;
  readonly elements: ReadonlyMap<QName, ElementDeclaration>;
  readonly attributes: ReadonlyMap<QName, AttributeDeclaration>;
  /** Without the built-in ones. */
  readonly types: ReadonlyMap<QName, Type>;
  /** The target namespaces of the documents that were given, as against those that these import. */
  readonly ownNamespaces: ReadonlySet<string>;
  /** By namespace, a prefix that the documents declare for it. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** By namespace, the locations that were named and could not be read. */
  readonly unread: ReadonlyMap<string, ReadonlySet<string>>;
}

export interface Documented {
  /** The text of its `xs:documentation`, if the schema was loaded with that. */
  readonly documentation?: string;
}

/** The words of the attributes `block` and `final`. */
export type Derivation = "extension" | "restriction" | "substitution" | "list" | "union";
export type Derivations = readonly Derivation[];

export type Type = SimpleType | ComplexType;

export interface Primitive<Data = unknown> {
  readonly name: string;
  /** Undefined if the text is not of this type. */
  parse(text: string, resolve: ResolvePrefix): Data | undefined;
  /** The same for equal values, and only for them. */
  key(data: Data): string;
  /** Only where values have an order. NaN for two that have none. */
  compare?(a: Data, b: Data): number;
  /** Present only for types that take the length facets. Gives undefined if every length passes, as for `QName`. */
  length?(data: Data): number | undefined;
}

export interface SimpleType extends Documented {
  readonly kind: "simple";
  readonly name: QName | undefined;
  /** Undefined for `anySimpleType`, whose base is `anyType`. */
  readonly base: SimpleType | undefined;
  readonly final: Derivations;
  /** The nearest built-in type that it restricts, or its own name if it is one. */
  readonly builtIn: string;
  /** Just one of `primitive`, `item` and `members` is set: the type is atomic, a list or a union. */
  readonly primitive: Primitive | undefined;
  readonly item: SimpleType | undefined;
  readonly members: readonly SimpleType[] | undefined;
  /** Its own and those that it inherits. */
  readonly facets: Facets;
}

export type WhiteSpace = "preserve" | "replace" | "collapse";
export type BoundName = "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive";
export type CountName = "length" | "minLength" | "maxLength" | "totalDigits" | "fractionDigits";

export interface Facets extends Partial<Record<BoundName, Value>>, Partial<Record<CountName, number>> {
  whiteSpace: WhiteSpace;
  /** The allowed values as written, by the key that `keyOf` gives for each. */
  enumeration?: ReadonlyMap<string, string>;
  patterns?: Patterns;
  /** The facets that a restriction may not change. */
  fixed: readonly string[];
}

/** A value must match one pattern for each step of the derivation that has any. */
export interface Patterns {
  readonly pattern: Pattern;
  /** The pattern defines the syntax of a built-in type such as `xs:language`, and does not come from the schema. */
  readonly builtIn: boolean;
  readonly inherited: Patterns | undefined;
}

/** What a text means under a simple type. */
export interface Value {
  /** Always an atomic type or a list. For a union, this is the member type that accepted the text. */
  readonly type: SimpleType;
  /** With its white space normalised. */
  readonly text: string;
  /** What the primitive has parsed, or a list's `Items`. */
  readonly data: unknown;
}

/** The items of a list. They are parsed anew each time, since millions of values would not fit in memory. */
export interface Items extends Iterable<Value> {
  readonly length: number;
}

export interface ComplexType extends AttributeSet, Documented {
  readonly kind: "complex";
  readonly name: QName | undefined;
  /** Undefined for `anyType`. */
  readonly base: Type | undefined;
  readonly derivation: "extension" | "restriction";
  readonly abstract: boolean;
  readonly final: Derivations;
  readonly block: Derivations;
  /** The type of its text, if it has simple content. */
  readonly simple: SimpleType | undefined;
  /** Its child elements. With neither this nor `simple`, it is empty. */
  readonly particle: Particle | undefined;
  readonly mixed: boolean;
}

/** A default or fixed value. */
export interface ValueConstraint {
  readonly fixed: boolean;
  readonly text: string;
  /** Undefined for an element with mixed content. */
  readonly value: Value | undefined;
  /** The namespaces in scope where it was written. */
  readonly resolve: ResolvePrefix;
}

/** The namespace of a prefix; undefined if it is not declared. */
export type ResolvePrefix = (prefix: string) => string | undefined;

export interface AttributeDeclaration extends Documented {
  readonly name: QName;
  readonly type: SimpleType;
  readonly constraint: ValueConstraint | undefined;
}

/** `constraint` is the use's own, or else that of the declaration. */
export interface AttributeUse extends AttributeDeclaration {
  readonly required: boolean;
  readonly declaration: AttributeDeclaration;
}

/** Elements and types refer to each other in circles, so an element is made first and filled in later. */
export interface ElementDeclaration extends Documented {
  readonly kind: "element";
  readonly name: QName;
  readonly nillable: boolean;
  readonly abstract: boolean;
  readonly block: Derivations;
  readonly final: Derivations;
  type: Type;
  constraint: ValueConstraint | undefined;
  identities: readonly IdentityConstraint[];
  /** The elements that name it as their `substitutionGroup`. */
  readonly members: ElementDeclaration[];
}

/** The attributes that a type or an attribute group lists. */
export interface AttributeSet {
  readonly attributes: ReadonlyMap<QName, AttributeUse>;
  readonly attributeWildcard: Wildcard | undefined;
}

export interface Wildcard {
  readonly kind: "wildcard";
  /** If set, the wildcard allows every namespace except `namespaces`. If not, it allows only `namespaces`. */
  readonly negated: boolean;
  readonly namespaces: readonly string[];
  readonly process: "strict" | "lax" | "skip";
}

export interface ModelGroup {
  readonly kind: "sequence" | "choice" | "all";
  readonly particles: readonly Particle[];
  /** How many particles it has, and how deep they nest, with every named group written out. */
  readonly size: number;
  readonly depth: number;
}

export interface Particle extends Documented {
  readonly min: number;
  /** `Infinity` for unbounded, and never 0. */
  readonly max: number;
  readonly term: ElementDeclaration | Wildcard | ModelGroup;
  readonly place: XsdPlace;
}

export interface IdentityConstraint {
  readonly kind: "unique" | "key" | "keyref";
  readonly name: QName;
  readonly selector: Selection;
  readonly fields: readonly Selection[];
  /** What a `keyref` refers to. */
  key: IdentityConstraint | undefined;
  /** Some `keyref` refers to it. */
  referredTo?: boolean;
}

/** An expression in the subset of XPath that section 3.11.6 allows. */
export interface Selection {
  readonly source: string;
  readonly paths: readonly SelectionPath[];
}

export interface SelectionPath {
  /** It starts with `.//`. */
  readonly anyDepth: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

/** `p:a` has a `name`, `p:*` has a `namespace`, and `*` has neither. */
export interface NameTest {
  readonly name?: QName;
  readonly namespace?: string;
}
