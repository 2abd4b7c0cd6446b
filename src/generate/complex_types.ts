/** The schemas and the TypeScript types for elements and their complex types. */
import { ANY_TYPE, textTypeOf } from "../xsd/any_type.ts";
import type { ComplexType, ElementDeclaration, Type, ValueConstraint } from "../xsd/components.ts";
import { derivesFrom } from "../xsd/constraints/derivation.ts";
import { showName } from "../xsd/qnames.ts";
import { BUILT_IN_TYPES } from "../xsd/simple/built_in.ts";
import { at, choiceCode, type Code, type Field, nullable, shapeOf } from "./code.ts";
import { type Branch, sectionsOf } from "./content.ts";
import type { Context, Declared } from "./context.ts";
import { uses } from "./declarations.ts";
import { attributeFields, listField, memberField, type Owner, textCode } from "./fields.ts";
import { objectCode, type Shape } from "./objects.ts";
import { EMPTY, termOf } from "./particles.ts";
import { braces, camelCase, entry, Keys, union } from "./typescript.ts";

export class Elements {
  readonly #context: Context;
  readonly #shapes = new Map<ComplexType, Shape>();
  /** For each type with no name, words for one: that of its element, and then with that of the type around it. */
  readonly #words = new Map<Type, string[][]>();
  readonly #derived = new Map<Type, Type[]>();

  constructor(context: Context) {
    this.#context = context;
    for (const type of context.schema.types.values()) {
      for (let base = type.base; base !== undefined; base = base.base) {
        (this.#derived.get(base) ?? this.#derived.set(base, []).get(base)!).push(type);
      }
    }
  }

  /** The schema for an element, with no selector. `parent` is the name of the type that has it. */
  codeOf(element: ElementDeclaration, parent = ""): Code {
    const { type, name, block } = element;
    if (!this.#words.has(type)) {
      this.#words.set(type, [[name.local], parent ? [parent, name.local] : [name.local, "type"]]);
    }
    if (type === ANY_TYPE) return this.#raw(element, "has no type");
    const isAbstract = (each: Type) => each.kind === "complex" && each.abstract;
    const blocked = type.kind === "complex" ? [...block, ...type.block] : block;
    const derived = (type.kind === "complex" ? this.#derived.get(type) ?? [] : [])
      .filter((each) => !isAbstract(each) && derivesFrom(each, type, blocked));
    if (derived.length === 0) {
      return isAbstract(type)
        ? this.#raw(element, "has an abstract type that nothing extends")
        : this.#withType(element, type);
    }
    const variant = `any ${blocked} ${element.nillable} ${element.constraint?.fixed} ${element.constraint?.text}`;
    return this.#context.named(type, variant, () => this.#context.madeUp(["any", type.name!.local]), () => {
      const own = isAbstract(type) ? [] : [type];
      const branches = new Map([
        ...own.map((each) => ["", this.#withType(element, each)] as const),
        ...[...own, ...derived].map((each) =>
          [this.#context.spell(each.name!), this.#withType(element, each)] as const
        ),
      ]);
      const documentation = `The kind is the element's xsi:type${own.length > 0 ? ', or "" if it has none' : ""}.`;
      return { ...choiceCode(branches, ', { by: "@xsi:type" }'), documentation };
    });
  }

  /** The name under which a named type is declared. */
  nameOf(type: Type): string {
    return this.#typeCode(type).type;
  }

  #raw({ name }: ElementDeclaration, cause: string): Code {
    this.#context.warnings.add(`the element ${showName(name)} ${cause}, so it is kept as raw XML`);
    return { schema: uses("rawElement"), type: "string" };
  }

  #withType({ nillable, constraint }: ElementDeclaration, type: Type): Code {
    const code = this.#typeCode(type, constraint);
    if (!nillable) return code;
    if (type.kind === "simple" || !hasAttributes(type)) return nullable(code);
    const wishes = () => this.#context.madeUp([code.type, "attributes"]);
    const attributes = this.#context.named(type, "attributes", wishes, () => {
      const fields = attributeFields(this.#ownerFor(type, ""), type);
      return objectCode(
        { fields, choices: [], keepsOrder: false, ownType: this.#ownType(type) },
        shapeOf(fields),
      );
    });
    return {
      schema: `${uses("nillable")}(${code.schema}, ${attributes.schema})`,
      type: union([code.type, `${attributes.type} & { nil: true }`, "null"]),
    };
  }

  #typeCode(type: Type, constraint?: ValueConstraint): Code {
    const context = this.#context;
    const text = textOf(type);
    if (type.kind === "simple") return textCode(context, type, constraint);
    if (text !== undefined && !hasAttributes(type) && (constraint || !type.name)) {
      return textCode(context, text, constraint);
    }
    const own = text && constraint;
    const wishes = () =>
      type.name && !own
        ? context.wishesFor(type.name)
        : context.madeUp(...this.#words.get(type) ?? [[type.name!.local]]);
    const code: Code = context.named(type, own ? `${own.fixed} ${own.text}` : "", wishes, () => ({
      documentation: type.documentation,
      ...text && !hasAttributes(type) ? textCode(context, text, undefined) : this.#objectCode(type, code.type, own),
    }));
    return code;
  }

  /** A type of text that adds nothing to its base is another name for it. UBL has a thousand of those. */
  #objectCode(type: ComplexType, name: string, constraint: ValueConstraint | undefined): Code & Declared {
    const shape = this.#shapeOf(type, name, constraint);
    const base = this.#baseOf(type, shape);
    if (base?.isSame) return this.#typeCode(type.base!);
    const isExtended = constraint === undefined &&
      this.#derived.get(type)?.some((each) =>
        each.kind === "complex" && each.base === type &&
        this.#baseOf(each, this.#shapeOf(each, each.name!.local))?.isSame === false
      );
    return objectCode(
      shape,
      isExtended ? this.#fieldsOf(type) : this.#literalOf(type, shape),
      base && {
        name: uses(this.#typeCode(type.base!).type),
        keys: base.fields.map(({ key }) => key),
      },
    );
  }

  /** The fields of the type's base, if it has them all with the same types. */
  #baseOf(
    { base, derivation, simple }: ComplexType,
    shape: Shape,
  ): { fields: readonly Field[]; isSame: boolean } | undefined {
    if (base?.kind !== "complex" || base === ANY_TYPE || (textOf(base) && !hasAttributes(base))) return undefined;
    const { fields, choices, keepsOrder } = this.#shapeOf(base, base.name!.local);
    const twins = fields.map(({ key }) => shape.fields.find((field) => field.key === key));
    const isKept = (field: Field, i: number) =>
      twins[i]?.type === field.type && twins[i].isOptional === field.isOptional;
    if (choices.length > 0 || keepsOrder || fields.length === 0 || !fields.every(isKept)) return undefined;
    const isSame = shape.choices.length === 0 && !shape.keepsOrder && shape.fields.length === fields.length &&
      fields.every(({ schema }, i) => schema === shape.fields[i].schema);
    return isSame || derivation === "extension" ? { fields, isSame: isSame && simple !== undefined } : undefined;
  }

  /** The fields as an object literal, which takes those that it inherits from the constant of its base. */
  #literalOf(type: ComplexType, shape: Shape): string {
    const inherited = this.#baseOf(type, shape)?.fields;
    const own = shape.fields.filter(({ key, schema }) =>
      !inherited?.some((each) => each.key === key && each.schema === schema)
    );
    return braces([
      ...inherited ? [`...${this.#fieldsOf(type.base as ComplexType)}`] : [],
      ...own.map(({ key, schema }) => entry(key, schema)),
    ]);
  }

  /** The constant that holds the fields of a type, for those that extend it. */
  #fieldsOf(type: ComplexType): string {
    const { declarations } = this.#context;
    const { local } = type.name!;
    const shape = this.#shapeOf(type, local);
    if (this.#baseOf(type, shape)?.isSame) return this.#fieldsOf(type.base as ComplexType);
    const write = (name: string) => `const ${name} = ${this.#literalOf(type, shape)};`;
    return uses(declarations.declare(type, "fields", () => [camelCase(local, "fields")], write));
  }

  #shapeOf(type: ComplexType, name: string, constraint?: ValueConstraint): Shape {
    const known = constraint ? undefined : this.#shapes.get(type);
    if (known !== undefined) return known;
    const owner = this.#ownerFor(type, name);
    const text = textOf(type);
    const content = (type.particle && termOf(type.particle)) ?? EMPTY;
    const sections = text || type.mixed ? [] : sectionsOf(content);
    // The elements choose their keys first, and an attribute of the same name gets an @.
    const members = new Map(
      sections.flatMap(({ members }) => members).map((member) => [member, memberField(owner, member)]),
    );
    const fields = [...attributeFields(owner, type), ...members.values()];
    if (text !== undefined) {
      const code = textCode(this.#context, text, constraint);
      fields.unshift({
        ...code,
        schema: at(code.schema, "."),
        key: owner.keys.take("value", "text", "#text"),
        isOptional: false,
      });
    } else if (type.mixed) {
      fields.push(
        listField(
          owner,
          "terms" in content ? content : { ...content, kind: "choice", terms: [{ ...content, min: 1, max: 1 }] },
          false,
          true,
        ),
      );
    }
    const fieldsIn = (branch: Branch) =>
      [...branch].map(([member, isRequired]) => ({ ...members.get(member)!, isOptional: !isRequired }));
    const choices = sections.filter(({ branches }) => branches.length > 0).map(({ branches }) =>
      branches.map(fieldsIn)
    );
    const shape = { fields, choices, keepsOrder: content.kind === "all" && !type.mixed, ownType: this.#ownType(type) };
    if (constraint === undefined) this.#shapes.set(type, shape);
    return shape;
  }

  #ownType({ name }: ComplexType): Shape["ownType"] {
    return name && (() => this.#context.spell(name));
  }

  #ownerFor({ attributes, attributeWildcard }: ComplexType, name: string): Owner {
    const names = new Set([...attributes.keys()].map((each) => this.#context.spell(each, true)));
    return {
      context: this.#context,
      keys: new Keys(),
      mayHaveAttribute: (each) => attributeWildcard !== undefined || names.has(each),
      codeOf: (element) => this.codeOf(element, name),
    };
  }
}

/** Mixed content with no elements is text too. */
function textOf(type: Type): ComplexType["simple"] {
  const isOnlyText = type.kind === "complex" && type.mixed && (termOf(type.particle!) ?? EMPTY) === EMPTY;
  return isOnlyText ? BUILT_IN_TYPES.get("string") : textTypeOf(type);
}

function hasAttributes(type: Type): boolean {
  return type.kind === "complex" && (type.attributes.size > 0 || type.attributeWildcard !== undefined);
}
