/** Pieces of TypeScript. Whatever comes from a sample goes through these, and so never becomes code. */

/** Braces whose content is wider are spread over lines. */
const WIDEST_INLINE = 72;

/** JavaScript's reserved words, and the names that the module uses itself. */
export const RESERVED: readonly string[] =
  `arguments await break case catch class const continue debugger default delete
  do else enum eval export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof undefined var void while with
  yield exports module namespaces require schema x Date Infer Record XmlSchema`.split(/\s+/);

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
