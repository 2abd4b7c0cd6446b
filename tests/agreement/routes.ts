/** Every entry point as a function from a document and a question to an answer, in a shape that all of them share. */
import { x } from "../../converter.ts";
import * as xylem from "../../mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { streamObjects, streamObjectsSync, toObject, toObjectAsync } from "../../src/objects/mod.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { cut as chunksOf, xylem as command } from "../cli/support.ts";
import { cut, utf8 } from "../support/inputs.ts";
import { eagerly } from "../support/lanes.ts";

const { addAttributeEvent, addElement, emptyXmlEvents, parseXml, xmlScanner, xpath } = xylem;

/** The answer of a route that will not stream the XPath. */
export const REFUSED = "refused";

const bytes = (xml) => cut(utf8(xml), 37, 5);
const source = (xml) => chunksOf(xml, 61);
const flagsFor = ({ xpathNamespaces = {} }) => Object.entries(xpathNamespaces).flatMap((ns) => ["--ns", ns.join("=")]);

async function unlessRefused(read) {
  try {
    return await read();
  } catch (error) {
    if (error instanceof TypeError && error.message.startsWith("Cannot stream")) return REFUSED;
    throw error;
  }
}

async function jsonLines(words, xml, options) {
  const { status, stdout, stderr } = await command([...words, ...flagsFor(options)], xml);
  if (status === 2 && /Cannot stream|whole document/.test(stderr)) return REFUSED;
  if (status !== 0) throw new Error(stderr);
  return stdout.split("\n").slice(0, -1).map((line) => JSON.parse(line));
}

/** Objects leave out the white space between children, so no route is asked for text that is all white space. */
const facts = (n, k, text) => ({ n, k: k ?? undefined, text: /[^ \t\r\n]/.test(text) ? text : "" });
const ownText = (node) => node.children.filter(({ kind }) => kind === "text").map(({ text }) => text).join("");
const nodeFacts = (node) => facts(node.attributes.n, node.attributes.k, ownText(node));
const objectFacts = (object) => facts(object["@n"], object["@k"], object["#text"] ?? "");
const rowFacts = ({ n, k, texts }) => facts(n, k, texts.join(""));
const row = x.object({ n: x.string("@n"), k: x.string("@k").optional(), texts: x.string().array("text()") });

/** For each element that an XPath selects: its number, its attribute `k` and its own text. */
export const selecting = {
  "tree": (xml, path, options) => xpath(parseXml(xml), path, options).map(nodeFacts),
  "tree, by the kernel": (xml, path, options) =>
    xpath(eagerly(() => parseXml(utf8(xml))), path, options).map(nodeFacts),
  "converter": (xml, path, options) => row.array(path).parseSync(xml, options).map(rowFacts),
  "converter, from a pull parser": (xml, path, options) =>
    row.array(path).parseSync(new xylem.StaxXmlParserSync(xml, { include: ["COMMENT"] }), options).map(rowFacts),
  "stream": (xml, path, options) =>
    unlessRefused(() => Array.fromAsync(row.array(path).stream(source(xml), options), rowFacts)),
  "streamObjects": (xml, path, options) =>
    unlessRefused(() => Array.fromAsync(streamObjects(source(xml), path, options), objectFacts)),
  "streamObjectsSync, by the kernel": (xml, path, options) =>
    unlessRefused(() => eagerly(() => Array.from(streamObjectsSync(bytes(xml), path, options), objectFacts))),
  "editor": (xml, path, options) => {
    const edited = editXml(xml).set(`(${path})/@hit`, "", { ...options, optional: true });
    return xpath(parseXml(edited.toBytes()), "//*[@hit]").map(nodeFacts);
  },
  "select": async (xml, path, options) =>
    (await jsonLines(["select", path, "-f", "n=@n", "-f", "k=@k", "-f", "texts[]=text()"], xml, options)).map(rowFacts),
  "json --each": async (xml, path, options) => {
    const lines = await jsonLines(["json", "--each", path], xml, options);
    return lines === REFUSED ? lines : lines.map(objectFacts);
  },
};

/** The same as `selecting`, for a path with no predicate. */
export function scanning(xml, path, options) {
  const [events, found, open] = [emptyXmlEvents(), [], []];
  const element = addElement(events, path);
  element.tagopen = () => void found.push(open[open.length] = { texts: [] });
  element.text = (text) => void open.at(-1).texts.push(text);
  element.tagclose = () => void open.pop();
  for (const name of ["n", "k"]) addAttributeEvent(element, null, name, (value) => void (open.at(-1)[name] = value));
  xmlScanner(bytes(xml), events, options);
  return found.map(rowFacts);
}

/** Whether each route reads an XPath without holding the whole document. */
export const streaming = {
  "stream": async (path) => await selecting["stream"]("<r/>", path, {}) !== REFUSED,
  "streamObjects": async (path) => await selecting["streamObjects"]('<r n="0"/>', path, {}) !== REFUSED,
  "select": (path) => streamsInCommand("select", path),
  "json --each": (path) => streamsInCommand("json", "--each", path),
};

/** In a sequence a root is one record of many, so the command says nothing of holding it. */
async function streamsInCommand(...words) {
  return !(await command([...words, "--sequence"], "<r/>", true)).stderr.includes("whole document");
}

function pulled(events) {
  const [found, open] = [[], []];
  for (const event of events) {
    if (event.type === "START_ELEMENT") {
      const uris = Object.values(event.attributesWithPrefix).filter(({ prefix }) => prefix && prefix !== "xmlns");
      found.push(open[open.length] = [event.name, event.uri ?? "", uris.map(({ uri }) => uri), ""]);
    } else if (event.type === "END_ELEMENT") open.pop();
    else if (event.type === "CHARACTERS" || event.type === "CDATA") open.forEach((each) => each[3] += event.value);
  }
  return found;
}

const named = (node) => [
  node.name,
  node.uri ?? "",
  xpath(node, "@*[contains(name(), ':')]").map(({ uri }) => uri),
  node.text,
];
const nameRow = x.object({
  name: x.string("name()"),
  uri: x.string("namespace-uri()"),
  uris: x.string("namespace-uri()").array("@*[contains(name(), ':')]"),
  text: x.string("."),
});

/** For every element: its name, its namespace, the namespaces of its prefixed attributes, and its string-value. */
export const naming = {
  "tree": (xml) => xpath(parseXml(xml), "//*").map(named),
  "pull": (xml) => pulled(new xylem.StaxXmlParserSync(xml)),
  "pull, by the kernel": (xml) => eagerly(() => pulled(new xylem.StaxXmlParserSync(bytes(xml)))),
  "pull, asynchronous": async (xml) => pulled(await Array.fromAsync(new xylem.StaxXmlParser(source(xml)))),
  "converter": (xml) => nameRow.array("//*").parseSync(bytes(xml)).map(Object.values),
  "editor": (xml) => xpath(editXml(xml).set("/*/@changed", "1").document, "//*").map(named),
};

const rawText = (object) => object["#text"] ?? "";
const rawChildren = (object) => (object.r.b ?? []).map(rawText);
const RAW = { raw: ["/r/b"], arrays: ["/r/b"] };

/** The content of each `/r/b` as XML. A predicate that is always true makes a route build a tree of the match. */
export const innerXml = {
  "x.raw": (xml, options) => x.raw().array("/r/b").parseSync(xml, options),
  "x.raw, streamed": (xml, options) => [...x.raw().array("/r/b[. = .]").streamSync(bytes(xml), options)],
  "x.raw, from the whole tree": (xml, options) => x.raw().array("/r/b[count(/r) = 1]").parseSync(xml, options),
  "toObject": (xml, options) => rawChildren(toObject(xml, { ...options, ...RAW })),
  "streamObjects": (xml, options) => Array.from(streamObjectsSync(bytes(xml), "/r/b", { ...options, ...RAW }), rawText),
  "streamObjects, from a tree": (xml, options) =>
    Array.from(streamObjectsSync(xml, "/r/b[. = .]", { ...options, ...RAW }), rawText),
};

/** Each match as XML. */
export const outerXml = {
  "tree": (xml, path, options) => xpath(parseXml(xml), path, options).map(String),
  "select --xml": (xml, path, options) => jsonLines(["select", path, "--xml", "--json"], xml, options),
};

const ANYTHING = loadXsdSync(
  "any.xsd",
  () =>
    `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType mixed="true">
    <sequence><any processContents="skip" minOccurs="0" maxOccurs="unbounded"/></sequence>
    <anyAttribute processContents="skip"/>
  </complexType></element></schema>`,
);

function throwFirstError(events) {
  for (const event of events) if (event.type === "ERROR") throw event.error;
}

function throwCause(result) {
  if (!result.success) throw result.error.cause;
}

/** Each reads a whole document with its namespaces checked, and throws its fault. */
export const reading = {
  "tree": (xml, options) => parseXml(xml, options),
  "tree, asynchronous": (xml, options) => xylem.parseXmlAsync(source(xml), options),
  "scanner": (xml, options) => xmlScanner(bytes(xml), emptyXmlEvents(), options),
  "scanner, asynchronous": (xml, options) => xylem.xmlScannerAsync(source(xml), emptyXmlEvents(), options),
  "pull": (xml, options) => throwFirstError(new xylem.StaxXmlParserSync(xml, options)),
  "pull, asynchronous": async (xml, options) =>
    throwFirstError(await Array.fromAsync(new xylem.StaxXmlParser(source(xml), options))),
  "converter": (xml, options) => throwCause(x.string().array("//b").safeParseSync(xml, options)),
  "converter, asynchronous": async (xml, options) =>
    throwCause(await x.string().array("//b[c]").safeParse(source(xml), options)),
  "toObject": (xml, options) => toObject(xml, options),
  "toObjectAsync": (xml, options) => toObjectAsync(source(xml), options),
  "streamObjects": (xml, options) => Array.fromAsync(streamObjects(source(xml), "//b", options)),
  "editor": (xml, options) => editXml(utf8(xml), options),
};

/** The line and column of a document's fault, from the routes that report it and do not throw it. */
export const reporting = {
  "validator": (xml) => {
    const issue = ANYTHING.validateSync(xml).issues.at(-1);
    return [issue.line, issue.column];
  },
  ...Object.fromEntries([["check"], ["paths"], ["format"], ["json"], ["select", "//b"], ["remove", "//b"]].map((
    words,
  ) => [words[0], async (xml) => {
    const { stdout, stderr } = await command(words, xml);
    const faults = (words[0] === "check" ? stdout : stderr).matchAll(/^\(stdin\):(\d+):(\d+): (?!warning)/gm);
    return [...faults].at(-1)?.slice(1).map(Number);
  }])),
};
