/**
 * XML Schema: speed beside libxml2, memory, and growth. If `XSD_FOLDER` names a folder of real schemas, laid out as for
 * tests/suites/xsd_real.ts, the suite also times validating a camt.053 statement and a UBL invoice, and loading the UBL
 * schema.
 */
import { readFileSync } from "node:fs";
import process from "node:process";
import { loadXsdSync, type Xsd, XsdError } from "../src/xsd/mod.ts";
import { type RealSchema, realSchemas } from "../tests/suites/real_schemas.ts";
import { loadWithLibxml2, type Peer } from "../tests/xsd/libxml2.ts";
import { generate, generateChunks, streamOf, textDocument } from "./harness/documents.ts";
import type { Comparison, Suite } from "./harness/suite.ts";
import { STATEMENT, STATEMENT_KEYS, statementSchema } from "./xsd/statement.ts";

type Source = Pick<RealSchema, "schema" | "read">;

const SIZE = 10e6;
const encode = (text: string) => new TextEncoder().encode(text);
const REAL = process.env.XSD_FOLDER ? realSchemas(process.env.XSD_FOLDER) : [];

/** Imports libxml2 only in the processes that measure it, so that it is not counted in Xylem's memory. */
async function peerLoader(): Promise<(source: Source) => Peer> {
  const library = await import("libxml2-wasm");
  return ({ schema, read }) => loadWithLibxml2(library, schema, read);
}

function load(schema: string): Xsd {
  return loadXsdSync("schema.xsd", () => schema);
}

/** Equal results are not enough: both contenders could reject a document early, without reading it to its end. */
function mustBeValid(valid: boolean): true {
  if (!valid) throw new Error("The document is not valid");
  return true;
}

function validating(name: string, source: Source, text: () => string): Comparison {
  return {
    kind: "comparison",
    name: `validate ${name}`,
    documents: [textDocument("indented", text), textDocument("dense", () => text().replace(/>\s+</g, "><"))],
    contenders: {
      xylem(bytes) {
        const xsd = loadXsdSync(source.schema, source.read);
        return () => mustBeValid(xsd.validateSync(bytes).valid);
      },
      async libxml2(bytes) {
        const peer = (await peerLoader())(source);
        return () => mustBeValid(peer.faultOf(bytes) === undefined);
      },
    },
    ratios: [{ contender: "xylem", peer: "libxml2", atLeast: 2.5, each: true }],
  };
}

/** The first document of a real schema, with its run of `record` elements repeated. */
function enlarged({ instances }: RealSchema, record: string): string {
  const xml = readFileSync(instances[0], "utf8");
  const start = xml.indexOf(`<${record}>`);
  const records = `${xml.slice(start, xml.lastIndexOf(`</${record}>`))}</${record}>\n`;
  return xml.slice(0, start) + records.repeat(SIZE / records.length) + xml.slice(start);
}

/**
 * Each run loads the schema from memory and also validates one small document, because Xylem puts off some of the work
 * of loading until the first validation.
 */
function loading(real: RealSchema): Comparison {
  const files = new Map<string, Uint8Array | undefined>();
  const read = (location: string) => files.get(location) ?? files.set(location, real.read(location)).get(location);
  const instance = () => readFileSync(real.instances[0]);
  const allFiles = () => {
    loadXsdSync(real.schema, read);
    return new Uint8Array([...files.values()].reduce((size, file) => size + (file?.length ?? 0), 0));
  };
  return {
    kind: "comparison",
    name: `load ${real.name}`,
    documents: [{ name: "schema", bytes: allFiles }],
    contenders: {
      xylem() {
        const bytes = instance();
        return () => mustBeValid(loadXsdSync(real.schema, read).validateSync(bytes).valid);
      },
      async libxml2() {
        const [bytes, loadPeer] = [instance(), await peerLoader()];
        return () => {
          const peer = loadPeer({ schema: real.schema, read });
          const valid = peer.faultOf(bytes) === undefined;
          peer.dispose();
          return mustBeValid(valid);
        };
      },
    },
    ratios: [{ contender: "xylem", peer: "libxml2", atLeast: 0.5 }],
  };
}

function realWorks(real: RealSchema): Comparison[] {
  if (real.name.startsWith("camt.053")) return [validating(real.name, real, () => enlarged(real, "Ntry"))];
  if (!real.name.startsWith("ubl")) return [];
  return [validating(real.name, real, () => enlarged(real, "cac:InvoiceLine")), loading(real)];
}

/**
 * Validates `xml` as the content of an element `r`, and gives "valid", "invalid", or "refused" for an `XsdError`.
 * `element` is the content of the declaration of `r`, and `definitions` is the rest of the schema.
 */
function outcome(element: string, definitions: string, xml: string): string {
  const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
    <element name="r">${element}</element>${definitions}</schema>`;
  try {
    return load(schema).validateSync(`<t:r xmlns:t="urn:t">${xml}</t:r>`).valid ? "valid" : "invalid";
  } catch (error) {
    if (error instanceof XsdError) return "refused";
    throw error;
  }
}

function withPattern(pattern: string, value: string): string {
  return outcome(
    `<simpleType><restriction base="string"><pattern value="${pattern}"/></restriction></simpleType>`,
    "",
    value,
  );
}

function chain(link: (name: string, base: string) => string): string {
  return Array.from({ length: 10_000 }, (_, i) => link(`T${i}`, `t:T${i + 1}`)).join("");
}

const MILLION = 'maxOccurs="1000000"';

export default [
  validating(
    "statement",
    { schema: "schema.xsd", read: () => encode(statementSchema()) },
    () => generate(STATEMENT, SIZE),
  ),
  ...REAL.flatMap(realWorks),
  {
    kind: "probe",
    name: "1 GiB stream",
    maxRssMiB: 160,
    cases: {
      statement: async (scale) =>
        mustBeValid(
          (await load(statementSchema()).validate(streamOf(generateChunks(STATEMENT, scale * 2 ** 30)))).valid,
        ),
    },
  },
  {
    kind: "growth",
    name: "growth from 4,000 keys to 40,000",
    // Linear work grows 10 times, plus a little for CPU caches and garbage collection. Quadratic work grows 100 times.
    atMost: 15,
    cases: {
      "key and keyref": (scale) => {
        const [xsd, bytes] = [load(statementSchema(STATEMENT_KEYS)), encode(generate(STATEMENT, scale * 2e6))];
        return () => mustBeValid(xsd.validateSync(bytes).valid);
      },
    },
  },
  {
    kind: "probe",
    name: "hard schemas",
    maxSeconds: 3,
    cases: {
      "(a*)*b on 10 MB": () => withPattern("(a*)*b", "a".repeat(10e6)),
      "(a{1,1000}){1,1000}b on 100 kB": () => withPattern("(a{1,1000}){1,1000}b", "a".repeat(1e5)),
      "nested maxOccurs of a million, 100,000 children": () =>
        outcome(
          `<complexType><sequence ${MILLION}><sequence ${MILLION}><element name="a" ${MILLION}/></sequence></sequence></complexType>`,
          "",
          "<a/>".repeat(1e5),
        ),
      "10,000 simple types in a chain": () =>
        outcome(
          '<simpleType><restriction base="t:T0"/></simpleType>',
          chain((name, base) => `<simpleType name="${name}"><restriction base="${base}"/></simpleType>`) +
            '<simpleType name="T10000"><restriction base="int"/></simpleType>',
          "7",
        ),
      "10,000 complex types in a chain": () =>
        outcome(
          '<complexType><complexContent><extension base="t:T0"/></complexContent></complexType>',
          chain((name, base) =>
            `<complexType name="${name}"><complexContent><extension base="${base}">
              <sequence><element name="${name}" minOccurs="0"/></sequence>
            </extension></complexContent></complexType>`
          ) + '<complexType name="T10000"/>',
          "<T7/>",
        ),
    },
  },
] satisfies Suite;
