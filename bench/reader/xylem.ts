/** Xylem's readers doing the work that is measured. */
import {
  addAttributeEvent,
  addElement,
  type AnyXmlEvent,
  emptyXmlEvents,
  StaxXmlParser,
  StaxXmlParserSync,
  type XmlEvents,
  type XmlInput,
  type XmlReadOptions,
  xmlScanner,
  type XmlSource,
} from "../../mod.ts";
import { type See, seeTag, type Selection } from "./values.ts";

export function selecting({ path, attribute }: Selection, see: See): XmlEvents {
  const events = emptyXmlEvents();
  if (attribute) addAttributeEvent(events, path, attribute, see);
  else addElement(events, path).text = see;
  return events;
}

export function everything(see: See): XmlEvents {
  const element = emptyXmlEvents();
  element.tagopen =
    element.tagclose =
    element.text =
    element.cdata =
      see;
  element.unknownAttribute = (name, value) => {
    see(name);
    see(value);
  };
  element.unknownElement = element;
  return element;
}

export function seeEvent(event: AnyXmlEvent, see: See): void {
  switch (event.type) {
    case "START_ELEMENT":
      return seeTag(see, event.name, event.attributes);
    case "END_ELEMENT":
      return see(event.name);
    case "CHARACTERS":
    case "CDATA":
      return see(event.value);
    case "ERROR":
      throw event.error;
  }
}

export function scanAll(input: XmlInput, see: See, options?: XmlReadOptions): void {
  xmlScanner(input, everything(see), options);
}

export function pullSync(input: XmlInput, see: See, options?: XmlReadOptions): void {
  for (const event of new StaxXmlParserSync(input, options)) {
    seeEvent(event, see);
  }
}

export async function pullEach(source: XmlSource, see: See, options?: XmlReadOptions): Promise<void> {
  for await (const event of new StaxXmlParser(source, options)) {
    seeEvent(event, see);
  }
}

export async function pullBatches(source: XmlSource, see: See, options?: XmlReadOptions): Promise<void> {
  for await (const batch of new StaxXmlParser(source, options).batches()) {
    for (const event of batch) seeEvent(event, see);
  }
}
