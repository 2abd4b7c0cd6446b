/** What a server keeps from one message to the next. Each function sets up once, and gives what handles a message. */
import { x } from "../../converter.ts";
import {
  addAttributeEvent,
  addElement,
  emptyXmlEvents,
  parseXml,
  StaxXmlParserSync,
  WriterSync,
  xmlScanner,
  xpath,
} from "../../mod.ts";
import { fromObject, toObject } from "../../src/objects/mod.ts";
import { loadXsdSync } from "../../src/xsd/mod.ts";
import { VICTIM } from "../../tests/support/attacks.ts";

export type Service = (message: Uint8Array) => unknown;

const onWarning = () => {};

function scanner(namespaces?: Record<string, string>): Service {
  let characters = 0;
  const events = emptyXmlEvents();
  addElement(events, `//${VICTIM}`).text = (text) => characters += text.length;
  addAttributeEvent(events, "order/line", "sku", (value) => characters += value.length);
  return (message) => {
    characters = 0;
    xmlScanner(message, events, { namespaces, onWarning });
    return characters;
  };
}

function schema(namespaces?: Record<string, string>): Service {
  const line = x.object({ sku: x.string("@sku"), number: x.number(VICTIM), note: x.string("note") });
  const order = x.document("order", x.object({ id: x.number("@id"), lines: line.array("line") }));
  return (message) => order.safeParseSync(message, { namespaces, onWarning });
}

const XSD = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="order"><complexType>
  <sequence><any processContents="lax" maxOccurs="unbounded"/></sequence><attribute name="id" type="int"/>
</complexType></element><element name="${VICTIM}" type="int"/></schema>`;

export const SERVICES: Record<string, () => Service> = {
  "scanner": scanner,
  "scanner, by namespace": () => scanner({ p: "urn:p" }),
  "schema": schema,
  "schema, by namespace": () => schema({ p: "urn:p" }),
  "arrays": () => (message) => toObject(message, { arrays: ["line", "/order/e"] }),
  "XPath": () => (message) => {
    const { root } = parseXml(message);
    const ownQuery = `count(*[local-name() = "${xpath.string(root, "local-name(*[last()])")}"])`;
    return [xpath(root, `sum(line/${VICTIM})`), xpath(root, ownQuery)];
  },
  "validator": () => {
    const xsd = loadXsdSync("order.xsd", () => XSD);
    return (message) => xsd.validateSync(message);
  },
  "writer": () => (message) => {
    const writer = new WriterSync();
    for (const event of new StaxXmlParserSync(message)) if (event.type !== "DOCTYPE") writer.writeEvent(event);
    return writer.getXmlString();
  },
  "fromObject": () => (message) => fromObject(toObject(message)),
};
