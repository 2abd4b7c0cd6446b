/** The flags for the library's read options, which every command that reads XML takes. */
import { encodingOf } from "../../syntax/encodings/labels.ts";
import type { XmlReadOptions } from "../../tokenizer/options.ts";
import { UsageError } from "../errors.ts";
import type { Flags, Options } from "./flags.ts";

export const READING_OPTIONS: Options = {
  "lenient": { help: "accept the slips of real feeds, such as a bare &, with a warning" },
  "encoding": { value: "NAME", help: "override the encoding that the input declares" },
  "fragment": { help: "accept several root elements, as in a log" },
  "sequence": { help: "accept whole documents that follow one another, each with its own declaration" },
  "invalid-characters": { value: "keep", help: "pass on the control characters that XML forbids" },
  "dtd": { value: "FILE", help: "take entities such as &percnt; from a local DTD" },
  "catalog": { value: "FILE", help: "an OASIS XML catalog that names local copies of its files; it may repeat" },
  "no-doctype": { help: "refuse any input that has a DOCTYPE" },
  "max-depth": { value: "N", help: "raise the limit on nesting" },
  "max-attributes": { value: "N", help: "raise the limit on the attributes of one element" },
  "max-token-length": { value: "N", help: "raise the limit on one tag or text" },
  "max-entity-expansion": { value: "N", help: "raise the limit on the text that entities add" },
};

export function readOptionsOf(flags: Flags): XmlReadOptions {
  flags.allowOneOf("fragment", "sequence");
  return {
    documentMode: flags.has("fragment") ? "fragment" : flags.has("sequence") ? "sequence" : "document",
    invalidCharacters: keepOrNothing(flags.value("invalid-characters")),
    allowDoctype: !flags.has("no-doctype"),
    lenient: flags.has("lenient"),
    encoding: knownEncoding(flags.value("encoding")),
    maxDepth: flags.wholeNumber("max-depth", 1),
    maxAttributes: flags.wholeNumber("max-attributes", 1),
    maxTokenLength: flags.wholeNumber("max-token-length", 1),
    maxEntityExpansion: flags.wholeNumber("max-entity-expansion", 1),
  };
}

function keepOrNothing(value: string | undefined): "keep" | undefined {
  if (value === undefined || value === "keep") return value;
  throw new UsageError(`Cannot use --invalid-characters ${value}: it must be keep; --lenient replaces them`);
}

function knownEncoding(label: string | undefined): string | undefined {
  if (label === undefined || encodingOf(label)) return label;
  throw new UsageError(`Unknown encoding "${label}": use a name such as utf-8, utf-16, windows-1252 or shift_jis`);
}
