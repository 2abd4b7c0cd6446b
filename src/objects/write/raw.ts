/** Writes a value of the option `raw`. It is read and written again, so that the serialiser checks all of it. */
import { readSnippet } from "../../reading/snippet.ts";
import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import { setOwn } from "../../syntax/records.ts";
import { CDATA, COMMENT, END, INSTRUCTION, START, type Tape, TEXT } from "../../tokenizer/tape.ts";
import { cannotWrite } from "../../writer/error.ts";
import type { Serializer } from "../../writer/serializer.ts";

export function writeRaw(xml: Serializer, text: string): void {
  // Control characters are normally left for the serialiser to check. With `preEscaped`, a reference such as `&#1;` is
  // not decoded and would get past it, so the reader must reject that unless the output allows such references.
  const invalidCharacters = !xml.preEscaped || xml.refersToControls ? "keep" : "throw";
  const options = { autoDecodeEntities: !xml.preEscaped, invalidCharacters } as const;
  // Text, even empty, keeps indentation out of the element.
  xml.text("");
  const error = readSnippet(text, { options }, (tape, token) => writeToken(xml, tape, token));
  if (error === undefined) return;
  const isUnbalanced = "code" in error && error.code === "mismatched_tag";
  const cause = withoutAdvice(messageOf(error));
  throw cannotWrite("the raw XML", isUnbalanced ? `${cause}, so its tags do not match` : cause, "invalid_xml");
}

function writeToken(xml: Serializer, tape: Tape, token: number): void {
  switch (tape.kind(token)) {
    case START:
      return xml.startElement(tape.name(token).qname, { attributes: attributesAt(tape, token) });
    case END:
      return xml.endElement(true);
    case TEXT:
      return xml.text(tape.view(token));
    case CDATA:
      return xml.cdata(tape.view(token));
    case COMMENT:
      return xml.comment(tape.view(token));
    case INSTRUCTION:
      return xml.instruction(tape.name(token).qname, tape.view(token));
  }
}

function attributesAt(tape: Tape, token: number): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const attribute of tape.attributes(token)) {
    setOwn(attributes, tape.name(attribute).qname, tape.view(attribute));
  }
  return attributes;
}
