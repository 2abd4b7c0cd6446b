/** Writes the schema as a TypeScript module. */
import {
  braces,
  camelCase,
  entry,
  Keys,
  pascalCase,
  property,
  quoted,
  RESERVED,
} from "../../../generate/typescript.ts";
import { postOrder } from "../../../syntax/post_order.ts";
import { type Choice, type Field, type Layout, typesIn } from "./layout.ts";
import type { ElementType } from "./model.ts";
import type { ScalarKind } from "./scalars.ts";

export interface Description {
  /** The root's name, as selectors write it. */
  readonly root: string;
  /** The root alone, or with `each` the records. */
  readonly records: readonly Choice[];
  readonly each: string | undefined;
  readonly namespaces: readonly [prefix: string, uri: string][];
  readonly sampleCount: number;
  /** The samples hold something outside the records. */
  readonly skipsContent: boolean;
  layoutOf(type: ElementType): Layout;
}

/** An object of more lines, or one with others nested deeper in it, gets a constant of its own. */
const MOST_INLINE_LINES = 8;
const MOST_INLINE_LEVELS = 2;

/** The code for an element: its schema with the given selector, and the type of its value. */
interface Code {
  schema(xpath?: string): string;
  type(): string;
  /** How many objects are nested in the code. */
  readonly levels: number;
}

export function moduleFor(description: Description): string {
  return new ModuleWriter(description).write();
}

class ModuleWriter {
  readonly #description: Description;
  readonly #layouts = new Map<ElementType, Layout>();
  readonly #useCounts = new Map<ElementType, number>();
  /** The items of arrays, which read best with a name. */
  readonly #repeated = new Set<ElementType>();
  readonly #codes = new Map<ElementType, Code>();
  readonly #constants = new Map<ElementType, { readonly name: string; readonly typeName: string }>();
  readonly #identifiers = new Keys(RESERVED);
  readonly #declarations: string[] = [];
  /** Inner types first, so that a constant is declared before its use, unless a cycle forbids it. */
  readonly #order: readonly ElementType[];
  readonly #cycleStarts = new Set<ElementType>();
  /**
   * The types that get an explicit TypeScript type: each recursive one, which TypeScript cannot infer, and all types
   * inside it.
   */
  readonly #annotated: ReadonlySet<ElementType>;

  constructor(description: Description) {
    this.#description = description;
    const inner = (type: ElementType) => typesIn(this.#layoutOf(type));
    const records = description.records.map(([, type]) => type);
    this.#order = postOrder(records, inner, (type) => this.#cycleStarts.add(type));
    this.#annotated = new Set(postOrder(this.#cycleStarts, inner));
    for (const type of this.#order.flatMap(inner)) this.#useCounts.set(type, (this.#useCounts.get(type) ?? 0) + 1);
    for (const field of this.#order.flatMap((type) => this.#layoutOf(type).fields)) {
      if (field.kind === "child" && field.occurs === "repeated") this.#repeated.add(field.type);
    }
  }

  write(): string {
    const { root, records, each, namespaces, sampleCount, skipsContent } = this.#description;
    const typeName = this.#identifiers.take(pascalCase(root.replace(/^.*:|document$/gi, ""), "document"));
    const rootType = each === undefined ? records[0][1] : undefined;
    const isShape = rootType !== undefined && !this.#cycleStarts.has(rootType) && !this.#layoutOf(rootType).scalar;
    for (const type of this.#order) if (!isShape || type !== rootType) this.#codes.set(type, this.#codeFor(type));
    const content = isShape ? this.#shape(this.#layoutOf(rootType), true) : this.#records();
    const bindings = braces(namespaces.map(([prefix, uri]) => entry(prefix, quoted(uri))));
    const options = `${namespaces.length > 0 ? "namespaces, " : ""}exact: ${skipsContent ? '"items"' : "true"}`;
    return [
      `// Inferred by xylem from ${sampleCount === 1 ? "one sample" : `${sampleCount} samples`}. ` +
      "Other documents may lack a value that is required here.\n" +
      `// What the samples did not show${skipsContent ? " in a record" : ""} is an issue, so that nothing is lost. ` +
      "To pass over it, remove the option exact.\n" +
      `import { type Infer, ${this.#annotated.size > 0 ? "type XmlSchema, " : ""}x } from "@xylem/xml/converter";`,
      ...namespaces.length > 0 ? [`const namespaces = ${bindings};`] : [],
      ...this.#declarations,
      `export const schema = x.document(${quoted(root)}, ${content}, { ${options} });`,
      `export type ${typeName} = Infer<typeof schema>;\n`,
    ].join("\n\n");
  }

  #records(): string {
    const { records, each } = this.#description;
    const record = records.length === 1 ? this.#codeOf(records[0][1]).schema() : this.#choice(records, false);
    return each === undefined ? record : `${record}.array(${quoted(each)})`;
  }

  #layoutOf(type: ElementType): Layout {
    if (!this.#layouts.has(type)) this.#layouts.set(type, this.#description.layoutOf(type));
    return this.#layouts.get(type)!;
  }

  /** A type with no code yet is recursive: it encloses the type being written, which refers to it with `x.lazy`. */
  #codeOf(type: ElementType): Code {
    const code = this.#codes.get(type);
    if (code !== undefined) return code;
    const { name, typeName } = this.#constantFor(type);
    const schema = (xpath?: string) => `x.lazy(${withSelector(`() => ${name}`, xpath)})`;
    return orNull({ schema, type: () => typeName, levels: 0 }, this.#layoutOf(type));
  }

  #codeFor(type: ElementType): Code {
    const layout = this.#layoutOf(type);
    const { scalar } = layout;
    if (scalar !== undefined) {
      return orNull({ schema: (xpath) => scalarSchema(scalar, xpath), type: () => scalar.type, levels: 0 }, layout);
    }
    const shape = this.#shape(layout, false);
    const levels = 1 + typesIn(layout).reduce((most, inner) => Math.max(most, this.#codeOf(inner).levels), 0);
    const lines = shape.split("\n").length;
    const isListed = lines > 1 && this.#repeated.has(type);
    const isShared = (this.#useCounts.get(type) ?? 0) > 1 && (lines > 1 || layout.fields.length > 1);
    const isLarge = lines > MOST_INLINE_LINES || levels > MOST_INLINE_LEVELS;
    if (isShared || isListed || isLarge || type.isRecord || this.#cycleStarts.has(type)) {
      return orNull(this.#declare(type, shape), layout);
    }
    const schema = (xpath?: string) => `x.object(${withSelector(shape, xpath)})`;
    return orNull({ schema, type: () => this.#objectType(layout, false), levels }, layout);
  }

  #declare(type: ElementType, shape: string): Code {
    const { name, typeName } = this.#constantFor(type);
    if (this.#annotated.has(type)) {
      this.#declarations.push(
        `export interface ${typeName} ${this.#objectType(this.#layoutOf(type), true)}`,
        `const ${name}: XmlSchema<${typeName}> = x.object(${shape});`,
      );
    } else this.#declarations.push(`const ${name} = x.object(${shape});`);
    const schema = (xpath?: string) => xpath === undefined ? name : `${name}.xpath(${quoted(xpath)})`;
    return { schema, type: () => typeName, levels: 0 };
  }

  #constantFor(type: ElementType): { readonly name: string; readonly typeName: string } {
    let constant = this.#constants.get(type);
    if (constant === undefined) {
      // Of a name such as com.example.Button, the last word says enough.
      const own = type.name.localName.replace(/^.*\.(?=\D)/, "");
      const longer = type.parentName === undefined ? [own, "element"] : [type.parentName.localName, own];
      const name = this.#identifiers.take(camelCase(own), camelCase(...longer));
      const typeName = this.#identifiers.take(pascalCase(name), pascalCase(name, "element"));
      this.#constants.set(type, constant = { name, typeName });
    }
    return constant;
  }

  #shape({ fields }: Layout, spread: boolean): string {
    return braces(fields.map((field) => entry(field.key, this.#fieldSchema(field))), ",", spread);
  }

  #fieldSchema(field: Field): string {
    switch (field.kind) {
      case "value":
        return scalarSchema(field.scalar, field.xpath) + (field.isOptional ? ".optional()" : "");
      case "content":
        return `${this.#choice(field.choices, field.isMixed)}.array()`;
      case "entries":
        return `x.record("name()", x.string(), "*")`;
      case "child": {
        const { xpath, occurs } = field;
        const code = this.#codeOf(field.type);
        if (occurs === "repeated") return `${code.schema()}.array(${xpath === undefined ? "" : quoted(xpath)})`;
        return code.schema(xpath) + (occurs === "optional" ? ".optional()" : "");
      }
    }
  }

  #choice(choices: readonly Choice[], isMixed: boolean): string {
    const branches = choices.map(([name, type]) => entry(name, this.#codeOf(type).schema()));
    return `x.choice(${braces(isMixed ? [`"#text": x.string()`].concat(branches) : branches)})`;
  }

  #objectType({ fields }: Layout, spread: boolean): string {
    return braces(fields.map((field) => this.#member(field)), ";", spread);
  }

  #member(field: Field): string {
    const member = (type: string, isOptional = false) =>
      property(field.key) + (isOptional ? `?: ${type} | undefined` : `: ${type}`);
    switch (field.kind) {
      case "value":
        return member(field.scalar.type, field.isOptional);
      case "entries":
        return member("Record<string, string>");
      case "child": {
        const type = this.#codeOf(field.type).type();
        if (field.occurs !== "repeated") return member(type, field.occurs === "optional");
        return member(this.#layoutOf(field.type).isNullable ? `(${type})[]` : `${type}[]`);
      }
      case "content": {
        const kinds = field.choices.map(([name, type]) => [name, this.#codeOf(type).type()]);
        if (field.isMixed) kinds.unshift(["#text", "string"]);
        const union = kinds.map(([name, type]) => `\n| ${braces([`kind: ${quoted(name)}`, `value: ${type}`], ";")}`);
        return member(`(${union.join("").replaceAll("\n", "\n  ")}\n)[]`);
      }
    }
  }
}

function withSelector(argument: string, xpath: string | undefined): string {
  return xpath === undefined ? argument : `${argument}, ${quoted(xpath)}`;
}

function scalarSchema({ method, modifier = "" }: ScalarKind, xpath: string | undefined): string {
  return `x.${method}(${xpath === undefined ? "" : quoted(xpath)})${modifier}`;
}

function orNull(code: Code, { isNullable }: Layout): Code {
  if (!isNullable) return code;
  return { ...code, schema: (xpath) => `${code.schema(xpath)}.nullable()`, type: () => `${code.type()} | null` };
}
