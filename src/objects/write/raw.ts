/** Writes a value of the option `raw`. It is read and written again, so that the serialiser checks all of it. */
import { messageOf, withoutAdvice } from "../../syntax/advice.ts";
import { XmlLimitError, XmlSyntaxError } from "../../syntax/errors.ts";
import { setOwn } from "../../syntax/records.ts";
import { TapeReader } from "../../tokenizer/reader.ts";
import { CDATA, COMMENT, END, INSTRUCTION, KIND, START, type Tape, TEXT } from "../../tokenizer/tape.ts";
import { cannotWrite } from "../../writer/error.ts";
import type { Serializer } from "../../writer/serializer.ts";

/** The caller has the text in memory already, so the limits would guard nothing. */
const NO_LIMITS = { maxDepth: Infinity, maxAttributes: Infinity, maxTokenLength: Infinity };

export function writeRaw(xml: Serializer, text: string): void {
  // Control characters are normally left for the serialiser to check. With `preEscaped`, a reference such as `&#1;` is
  // not decoded and would get past it, so the reader must reject that unless the output allows such references.
  const invalidCharacters = !xml.preEscaped || xml.refersToControls ? "keep" : "throw";
  const options = { ...NO_LIMITS, autoDecodeEntities: !xml.preEscaped, invalidCharacters } as const;
  const reader = new TapeReader(`<raw>${text}</raw>`, options, { unboundPrefixes: true });
  const { depth } = xml;
  // Text, even empty, keeps indentation out of the element.
  xml.text("");
  try {
    for (let from = 4; reader.next(); from = 0) {
      for (let token = from; token < reader.tape.end; token += 4) writeToken(xml, reader.tape, token, depth);
    }
  } catch (error) {
    if (!(error instanceof XmlSyntaxError || error instanceof XmlLimitError)) throw error;
    // The reader's messages for these errors would name the `<raw>` wrapper, which the caller never wrote.
    const isUnbalanced = error instanceof XmlSyntaxError && ["mismatched_tag", "multiple_roots"].includes(error.code);
    throw cannotWrite(
      "the raw XML",
      isUnbalanced ? "its start and end tags do not match" : withoutAdvice(messageOf(error)),
    );
  } finally {
    reader.close();
  }
}

function writeToken(xml: Serializer, tape: Tape, token: number, outerDepth: number): void {
  switch (tape.data[token] & KIND) {
    case START:
      return xml.startElement(tape.name(token).qname, { attributes: attributesAt(tape, token) });
    case END:
      return xml.depth > outerDepth ? xml.endElement(true) : undefined;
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
  for (let attribute = token + 4, left = tape.data[token + 3]; left > 0; attribute += 4, left--) {
    setOwn(attributes, tape.name(attribute).qname, tape.view(attribute));
  }
  return attributes;
}
