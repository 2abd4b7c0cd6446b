/** Implements the option `part`: turns an index and a count into the range of bytes that this part reads. */
import { cannotUse } from "../../syntax/advice.ts";
import type { ReaderTraits, XmlReadOptions, XmlWarning } from "../../tokenizer/options.ts";
import { cutOf } from "./cuts.ts";
import { checkFile } from "./file.ts";
import { PartReader, type Share } from "./reader.ts";
import type { Records } from "./records.ts";
import { withCheckedCharset } from "./served_charset.ts";
import { surveyFile, uncut } from "./survey.ts";

/** One of `count` shares of a file's records. */
export interface XmlPart {
  /** Which share, from 0. */
  readonly index: number;
  /** How many shares there are. */
  readonly count: number;
}

/** Throws a `TypeError` for a wrong argument. Nothing is read before the reader's first `pull`. */
export function openPart(
  source: unknown,
  part: XmlPart,
  records: Records,
  options: XmlReadOptions = {},
  traits?: ReaderTraits,
): PartReader {
  const { index, count } = checkPart(part);
  const file = options.encoding === undefined ? withCheckedCharset(checkFile(source)) : checkFile(source);

  async function share(): Promise<Share> {
    const survey = count === 1 ? uncut(file) : await surveyFile(file, records, options, traits);
    return { survey, start: await cutOf(file, survey, index, count), end: await cutOf(file, survey, index + 1, count) };
  }

  const { onWarning: listener } = options;
  const onWarning = listener && ((warning: XmlWarning) => reader.deliverWithByteOffset(warning, listener));
  const reader: PartReader = new PartReader(file, share, { ...options, onWarning }, traits);
  reader.partIndex = index;
  if (onWarning) reader.keepRecentBytes();
  return reader;
}

function checkPart(part: XmlPart): XmlPart {
  if (typeof part !== "object") throw cannotUse(`part ${JSON.stringify(part)}`, "give { index, count }");
  const { index, count } = part;
  if (Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 0 && index < count) return part;
  const show = (value: unknown) => typeof value === "string" ? JSON.stringify(value) : value;
  throw new TypeError(
    `Cannot use part { index: ${show(index)}, count: ${
      show(count)
    } }: both must be whole numbers, with the index from 0 to count - 1`,
  );
}
