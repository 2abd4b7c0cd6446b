/**
 * Checks the scanner and the pull parser against known answers. Each argument is a folder whose `expected.json` has an
 * answer for each file name, or a JSON list of answers that each have an `id` and the input as `xml` or `base64`.
 */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { emptyXmlEvents, StaxXmlParserSync, xmlScanner, XmlSyntaxError } from "../../mod.ts";
import { argumentsOrExit, type Reading, readings, runChecks } from "./checks.ts";
import { eagerly } from "../support/lanes.ts";

/** Attributes are counted and listed without the `xmlns` declarations. */
interface Answer {
  error?: boolean;
  elements?: number;
  attributes?: number;
  /** The root's attributes. */
  attrs?: Record<string, string>;
  /** The root's string-value. */
  text?: string;
  textSha256?: string;
}

class Summary {
  elements = 0;
  attributes = 0;
  text = "";
  readonly rootAttributes: [string, string][] = [];

  addAttribute(name: string, value: string): void {
    if (name === "xmlns" || name.startsWith("xmlns:")) return;
    this.attributes++;
    if (this.elements === 1) this.rootAttributes.push([name, value]);
  }

  answer(): Answer {
    const { elements, attributes, text } = this;
    const textSha256 = createHash("sha256").update(text).digest("hex");
    return { elements, attributes, text, textSha256, attrs: Object.fromEntries(this.rootAttributes) };
  }
}

function scanner({ input, options }: Reading, summary: Summary): void {
  const element = emptyXmlEvents();
  element.tagopen = () => summary.elements++;
  element.unknownAttribute = (name, value) => summary.addAttribute(name, value);
  element.text = (text) => summary.text += text;
  element.unknownElement = element;
  xmlScanner(input, element, options);
}

function pullParser({ input, options }: Reading, summary: Summary): void {
  for (const event of new StaxXmlParserSync(input, options)) {
    if (event.type === "CHARACTERS" || event.type === "CDATA") {
      summary.text += event.value;
    }
    if (event.type !== "START_ELEMENT") continue;
    summary.elements++;
    for (const [name, value] of Object.entries(event.attributes)) {
      summary.addAttribute(name, value);
    }
  }
}

function faultOf(read: typeof scanner, reading: Reading, expected: Answer): string | undefined {
  const summary = new Summary();
  try {
    eagerly(() => read(reading, summary));
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    return expected.error ? undefined : `refused: ${error.message}`;
  }
  if (expected.error) return "accepted, but it is not well-formed";
  const actual = summary.answer();
  const wrong = (Object.keys(actual) as (keyof Answer)[])
    .find((key) => key in expected && !isDeepStrictEqual(actual[key], expected[key]));
  return wrong &&
    `${wrong} is ${JSON.stringify(actual[wrong])}, expected ${JSON.stringify(expected[wrong])}`;
}

function check(inputs: (Uint8Array | string)[], expected: Answer): string | undefined {
  for (const read of [scanner, pullParser]) {
    for (const reading of inputs.flatMap((input) => [...readings(input)])) {
      const fault = faultOf(read, reading, expected);
      if (fault) return `${read.name}, ${reading.name}: ${fault}`;
    }
  }
  return undefined;
}

function checksOf(path: string): Parameters<typeof runChecks>[0] {
  if (statSync(path).isDirectory()) {
    const answers: Record<string, Answer> = JSON.parse(readFileSync(join(path, "expected.json"), "utf8"));
    return Object.entries(answers)
      .map(([name, answer]) => [name, () => check([new Uint8Array(readFileSync(join(path, name)))], answer)]);
  }
  const cases: (Answer & { id: string; xml?: string; base64?: string })[] = JSON
    .parse(readFileSync(path, "utf8"));
  return cases.map(({ id, xml, base64, ...answer }) => {
    const inputs = xml === undefined
      ? [new Uint8Array(Buffer.from(base64!, "base64"))]
      : [xml, new TextEncoder().encode(xml)];
    return [id, () => check(inputs, answer)];
  });
}

runChecks(argumentsOrExit("deno task corpus FOLDER_OR_JSON_FILE...").flatMap(checksOf));
