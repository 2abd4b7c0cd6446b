/** Writes the schema as a TypeScript module. */
import {
  choiceCode,
  type Code,
  type Field,
  membersOf,
  nullable,
  repeated,
  shapeOf,
  single,
  TEXT_BRANCH,
} from "../../../generate/code.ts";
import { braces, camelCase, entry, Keys, pascalCase, quoted, RESERVED } from "../../../generate/typescript.ts";
import { postOrder } from "../../../syntax/post_order.ts";
import { type Choice, type Layout, typesIn } from "./layout.ts";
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
  /** How many objects are nested in the code of each type that is written inline. */
  readonly #levels = new Map<ElementType, number>();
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
    const content = isShape ? shapeOf(this.#fieldsOf(rootType), true) : this.#records();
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
    const record = records.length === 1 ? this.#codeOf(records[0][1]) : this.#choice(records, false);
    return (each === undefined ? record : repeated(record, each)).schema;
  }

  #layoutOf(type: ElementType): Layout {
    if (!this.#layouts.has(type)) this.#layouts.set(type, this.#description.layoutOf(type));
    return this.#layouts.get(type)!;
  }

  /** A type with no code yet is recursive: it encloses the type being written, which refers to it with `x.lazy`. */
  #codeOf(type: ElementType): Code {
    const code = this.#codes.get(type) ?? this.#lazy(type);
    return this.#layoutOf(type).isNullable ? nullable(code) : code;
  }

  #lazy(type: ElementType): Code {
    const { name, typeName } = this.#constantFor(type);
    return { schema: `x.lazy(() => ${name})`, type: typeName };
  }

  #codeFor(type: ElementType): Code {
    const layout = this.#layoutOf(type);
    if (layout.scalar !== undefined) return scalarCode(layout.scalar);
    const fields = this.#fieldsOf(type);
    const schema = `x.object(${shapeOf(fields)})`;
    const levels = 1 + typesIn(layout).reduce((most, inner) => Math.max(most, this.#levels.get(inner) ?? 0), 0);
    const lines = schema.split("\n").length;
    const isListed = lines > 1 && this.#repeated.has(type);
    const isShared = (this.#useCounts.get(type) ?? 0) > 1 && (lines > 1 || fields.length > 1);
    const isLarge = lines > MOST_INLINE_LINES || levels > MOST_INLINE_LEVELS;
    if (!(isShared || isListed || isLarge || type.isRecord || this.#cycleStarts.has(type))) {
      this.#levels.set(type, levels);
      return { schema, type: membersOf(fields, false) };
    }
    const { name, typeName } = this.#constantFor(type);
    if (this.#annotated.has(type)) {
      this.#declarations.push(
        `export interface ${typeName} ${membersOf(fields, true)}`,
        `const ${name}: XmlSchema<${typeName}> = ${schema};`,
      );
    } else this.#declarations.push(`const ${name} = ${schema};`);
    return { schema: name, type: typeName };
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

  #fieldsOf(type: ElementType): Field[] {
    return this.#layoutOf(type).fields.map((field) => ({ key: field.key, ...this.#valueOf(field) }));
  }

  #valueOf(field: Layout["fields"][number]): Omit<Field, "key"> {
    switch (field.kind) {
      case "value":
        return single(scalarCode(field.scalar), field.xpath, field.isOptional);
      case "content":
        return repeated(this.#choice(field.choices, field.isMixed), undefined);
      case "entries":
        return { schema: `x.record("name()", x.string(), "*")`, type: "Record<string, string>", isOptional: false };
      case "child":
        return field.occurs === "repeated"
          ? repeated(this.#codeOf(field.type), field.xpath)
          : single(this.#codeOf(field.type), field.xpath, field.occurs === "optional");
    }
  }

  #choice(choices: readonly Choice[], isMixed: boolean): Code {
    const branches = choices.map(([name, type]) => [name, this.#codeOf(type)] as const);
    return choiceCode(isMixed ? [TEXT_BRANCH, ...branches] : branches);
  }
}

function scalarCode({ method, modifier = "", type }: ScalarKind): Code {
  return { schema: `x.${method}()${modifier}`, type };
}
