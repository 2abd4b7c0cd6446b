/** Schemas and documents that strain the validator's time or memory, for the tests and the `limits` benchmark. */
import { load, restricted, root } from "./writing.ts";

/** A schema, the chunks of a document, and the code of its first issue if it has one. */
type Strain = [schema: string, xml: Iterable<string>, code?: string];

function* parts(count: number, part: (index: number) => string, start = "<r>", end = "</r>"): Generator<string> {
  let chunk = start;
  for (let index = 0; index < count; index++) {
    if ((chunk += part(index)).length < 65536) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk + end;
}

function value(type: string, megabytes: number, unit: string, start = "", end = ""): [string, Iterable<string>] {
  const thousand = unit.repeat(1000);
  const xml = parts(megabytes * 1e6 / thousand.length, () => thousand, `<r>${start}`, `${end}</r>`);
  return [`<element name="r">${type}</element>`, xml];
}

const simple = (base: string, facets = "") =>
  `<simpleType><restriction base="xs:${base}">${facets}</restriction></simpleType>`;
const listOf = (item: string) => `<simpleType><list itemType="xs:${item}"/></simpleType>`;
const records = (type: string) =>
  `<complexType><sequence><element name="e" maxOccurs="unbounded"><complexType><attribute name="k" type="xs:${type}"/></complexType></element></sequence></complexType>`;

/** A value beyond `maxTokenLength` is refused whatever it is. */
const unlessLong = (megabytes: number, code?: string) => megabytes > 134 ? "limit_exceeded" : code;

function wide(kind: string, count: number, groupOccurs: string, occurs: string): Strain {
  const elements = [...parts(count, (i) => `<element name="e${i}" ${occurs}/>`, "", "")].join("");
  return [root(`<${kind} ${groupOccurs}>${elements}</${kind}>`), parts(count, (i) => `<e${i}/>`)];
}

function pattern(source: string, text: string, code?: string): Strain {
  const type = restricted("T", "xs:string", `<pattern value="${source}"/>`);
  return [`<element name="r" type="T"/>${type}`, [`<r>${text}</r>`], code];
}

function nestedKeys(scale: number, more = "", code?: string): Strain {
  const type =
    '<complexType><sequence><element ref="r" minOccurs="0" maxOccurs="unbounded"/></sequence><attribute name="k"/></complexType>';
  const unique = '<unique name="u"><selector xpath=".//r"/><field xpath="@k"/></unique>';
  const depth = Math.min(990, Math.ceil(990 * scale));
  const xml = parts(990 * scale, (i) => `<r k="${i}"${i < depth ? "" : "/"}>`, "", "</r>".repeat(depth));
  return [`<element name="r">${type}${unique}${more}</element>`, xml, code];
}

export const STRAINS: Record<string, (scale: number) => Strain> = {
  "20 MB in a list of doubles": (s) => [...value(listOf("double"), 20 * s, "1 "), unlessLong(20 * s)],
  "10 MB in a list of names, on lines": (s) => value(listOf("QName"), 10 * s, "a-name-of-some-size\n"),
  "40 MB of words in an int": (s) => [...value(simple("int"), 40 * s, "1 "), unlessLong(40 * s, "invalid_value")],
  "4 MB of Base64 with spaces": (s) => value(simple("base64Binary"), 4 * s, "A "),
  "10 MB in a duration": (s) => value(simple("duration"), 10 * s, "1", "P", "Y"),
  "10 MB in a year with a bound": (
    s,
  ) => [...value(simple("gYear", '<minInclusive value="2000"/>'), 10 * s, "1"), "limit_exceeded"],
  "1.7 million IDs": (s) => [`<element name="r">${records("ID")}</element>`, parts(1.7e6 * s, (i) => `<e k="i${i}"/>`)],
  "200,000 references to no ID": (s) => [
    `<element name="r">${records("IDREF")}</element>`,
    parts(2e5 * s, (i) => `<e k="i${i}"/>`),
    "unknown_id",
  ],
  "2,000 keys of 16 kB": (s) => [
    `<element name="r">${records("string")}<key name="k"><selector xpath="e"/><field xpath="@k"/></key></element>`,
    parts(2000 * s, (i) => `<e k="${`${i}`.padStart(16400, "k")}"/>`),
  ],
  "xs:unique nested 990 deep": (s) => nestedKeys(s),
  "xs:keyref nested 990 deep": (s) =>
    nestedKeys(
      s,
      '<keyref name="f" refer="u"><selector xpath=".//r"/><field xpath="@k"/></keyref>',
      s >= 1 ? "limit_exceeded" : undefined,
    ),
  "a repeated choice of 3,000": (s) => wide("choice", 3000 * s, 'maxOccurs="unbounded"', ""),
  "a sequence of 9,999 optional elements": (s) => wide("sequence", 9999 * s, "", 'minOccurs="0"'),
  "an xs:all of 3,000": (s) => wide("all", 3000 * s, "", ""),
  "a? 900 times": (s) => pattern("a?".repeat(900 * s), "a".repeat(900 * s)),
  "a?b? 450 times": (s) => pattern("a?b?".repeat(450 * s), "a".repeat(450 * s), s > 1 ? "limit_exceeded" : undefined),
  "nested counts on 1,000 characters": (s) =>
    pattern("((.{1000,2000})?.{2,4}){1000}", "a".repeat(1000 * s), s < 0.1 ? "invalid_value" : "limit_exceeded"),
};

/** Gives the outcome, and throws if it is not the expected one. */
export function runStrain([schema, xml, expected = "valid"]: Strain): string {
  const [{ code, message } = { code: "valid", message: "" }] = load(schema).validateSync(xml).issues;
  if (code !== expected) throw new Error(`Expected ${expected}, but found ${code}: ${message}`);
  return code;
}
