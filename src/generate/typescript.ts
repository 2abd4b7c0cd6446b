/** Pieces of TypeScript. Whatever comes from a sample or a schema goes through these, and so never becomes code. */

/** Braces whose content is wider are spread over lines. */
const WIDEST_INLINE = 72;
const WIDEST_LINE = 110;

const WORDS = /[\p{L}\p{Nd}_]+/gu;
const TYPE_NAME = /^[\p{Lu}\p{Lo}_]\p{ID_Continue}*$/u;
/** Compilers and bundlers obey some words in a comment. */
const PRAGMA_STARTS = /(?<![\p{L}\p{N}])@|#(?=__)/gu;
/** A format character can hide code from a reviewer. */
const INVISIBLES = /[\s\p{C}]+/gu;

/** JavaScript's reserved words, and the names that the module uses itself. */
export const RESERVED: readonly string[] =
  `arguments await break case catch class const continue debugger default delete
  do else enum eval export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof undefined var void while with
  yield exports module namespaces require schema x xs Date Infer Record XmlSchema`.split(/\s+/);

export function quoted(text: string): string {
  return JSON.stringify(text);
}

export function property(key: string): string {
  // Written plainly, even in quotes, this key would set the prototype.
  if (key === "__proto__") return `[${quoted(key)}]`;
  return /^[A-Za-z_]\w*$/.test(key) ? key : quoted(key);
}

export function entry(key: string, code: string): string {
  return property(key) === code && !code.startsWith('"') ? code : `${property(key)}: ${code}`;
}

/** An object literal, or with `;` an object type. */
export function braces(members: readonly string[], separator: "," | ";" = ",", spread = false): string {
  if (members.length === 0) return "{}";
  const fits = !spread && members.length <= 3 && members.join("  ").length <= WIDEST_INLINE;
  if (fits && !members.some((member) => member.includes("\n"))) return `{ ${members.join(`${separator} `)} }`;
  return `{\n${members.map((member) => `  ${member.replaceAll("\n", "\n  ")}${separator}\n`).join("")}}`;
}

/** The ASCII letters and digits of some names, as in `PostalAddress`. */
export function pascalCase(...names: string[]): string {
  const words = names.join(" ").replace(/\b[A-Z]{2,}\b/g, (word) => word.toLowerCase()).match(/[A-Za-z0-9]+/g) ?? [];
  const joined = words.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
  return /^[A-Z]/.test(joined) ? joined : `Element${joined}`;
}

/** As `postalAddress`, and `idpDescriptor` for `IDPDescriptor`. */
export function camelCase(...names: string[]): string {
  return pascalCase(...names).replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase());
}

/** Hands out each key once. */
export class Keys {
  readonly #taken: Set<string>;
  /** For each wanted key, the last number that was appended to make it unique. */
  readonly #numbers = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  /** Gives the first of `wishes` that is free, or else the last one with a number appended, as in `item2`. */
  take(...wishes: string[]): string {
    const last = wishes[wishes.length - 1];
    let key = wishes.find((wish) => !this.#taken.has(wish));
    while (key === undefined || this.#taken.has(key)) {
      this.#numbers.set(last, (this.#numbers.get(last) ?? 1) + 1);
      key = last + this.#numbers.get(last);
    }
    this.#taken.add(key);
    return key;
  }
}

/** A name in its own spelling, as far as an identifier allows: `tax-id` gives `TaxId`, and `IBAN` stays. */
export function typeName(...names: string[]): string {
  const words = names.join(" ").match(WORDS) ?? [];
  const joined = words.map((word) => word[0].toUpperCase() + word.slice(1)).join("").normalize("NFC");
  return TYPE_NAME.test(joined) ? joined : `Element${joined.replace(/\W/g, "")}`;
}

/** An array literal. Its items fill the lines. */
export function brackets(items: readonly string[]): string {
  if (items.join(", ").length <= WIDEST_INLINE && !items.some((item) => item.includes("\n"))) {
    return `[${items.join(", ")}]`;
  }
  return `[\n${indented(filled(items.map((item) => `${item},`)).join("\n"))}\n]`;
}

/** A union of types. One that is too long starts on a new line, and has a line for each member. */
export function union(types: readonly string[]): string {
  const distinct = [...new Set(types)];
  const inline = distinct.join(" | ") || "never";
  if (distinct.length < 2 || (inline.length <= WIDEST_INLINE && !inline.includes("\n"))) return inline;
  return distinct.map((type) =>
    `\n  | ${type.replace(/^\s*\| /, "").replaceAll("\n", type.startsWith("\n") ? "\n" : "\n  ")}`
  ).join("");
}

export function arrayOf(type: string): string {
  return /^[^|&]*$/.test(type) ? `${type}[]` : type.startsWith("\n") ? `(${type}\n)[]` : `(${type})[]`;
}

export function indented(code: string): string {
  return `  ${code.replaceAll("\n", "\n  ")}`;
}

/** A doc comment and a line end, or nothing if no paragraph has any text. */
export function comment(...paragraphs: (string | undefined)[]): string {
  const safe = (text: string) => text.replace(/\*\//g, "*\\/").replace(PRAGMA_STARTS, "\\$&");
  const lines = paragraphs.flatMap((text) => text?.split(/\n\s*\n/) ?? [])
    .map((text) => filled(safe(text.replace(INVISIBLES, " ")).match(/\S+/g) ?? []))
    .filter((paragraph) => paragraph.length > 0).flatMap((paragraph, i) => i > 0 ? ["", ...paragraph] : paragraph);
  if (lines.length < 2) return lines.map((line) => `/** ${line} */\n`).join("");
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

function filled(words: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < WIDEST_LINE) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A statement, which is broken after its `=` if its first line would be too long. */
export function assignment(left: string, right: string): string {
  const isLong = left.length + right.split("\n", 1)[0].length > WIDEST_LINE + 6;
  return isLong ? `${left} =\n${indented(right)};` : `${left} = ${right};`;
}
