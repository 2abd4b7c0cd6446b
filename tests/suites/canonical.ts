/** The canonical form that the W3C suite gives its results in (James Clark's, not Canonical XML). */
import type { AnyXmlEvent } from "../../mod.ts";

const REFERENCES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escape(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (char) => REFERENCES[char] ?? `&#${char.charCodeAt(0)};`);
}

function attributeList(attributes: Record<string, string>): string {
  return Object.keys(attributes).sort().map((name) => ` ${name}="${escape(attributes[name])}"`).join("");
}

/** Throws the error of an `ERROR` event. */
export function canonical(events: Iterable<AnyXmlEvent>): string {
  let output = "";
  for (const event of events) {
    if (event.type === "START_ELEMENT") {
      output += `<${event.name}${attributeList(event.attributes)}>`;
    } else if (event.type === "END_ELEMENT") output += `</${event.name}>`;
    else if (event.type === "CHARACTERS" || event.type === "CDATA") {
      output += escape(event.value);
    } else if (event.type === "PROCESSING_INSTRUCTION") {
      output += `<?${event.target} ${event.data}?>`;
    } else if (event.type === "ERROR") throw event.error;
  }
  return output;
}
