/** `--part K/N`: one share of each file, for an engine that runs the other shares elsewhere. */
import { placeInFile, XmlSplitError } from "../../reading/parts/error.ts";
import { openPart, type XmlPart } from "../../reading/parts/part.ts";
import { isGzip, isZip } from "../../tokenizer/input/packing.ts";
import type { Listener } from "../command.ts";
import { InputError, UsageError } from "../errors.ts";
import { diskFile, headOf, holdFile, sizeOf } from "../io/files.ts";
import { describeFault, type FaultReport } from "../io/messages.ts";
import type { Session } from "../session.ts";
import { ShareInput } from "./share_input.ts";

export async function readOnePart(session: Session, part: XmlPart): Promise<void> {
  const { job, request, terminal } = session;
  if (job.records?.obstacle) throw new UsageError(`Cannot use --part: ${job.records.obstacle}; read the file whole`);
  const obstacle = job.records
    ? request.files.map(obstacleIn).find(Boolean)
    : "with these options, the input must be read whole";
  if (obstacle) throw new UsageError(`Cannot use --part: ${obstacle}`);
  if (request.jobs !== 1) terminal.hint("a part is read as one job");
  for (const file of request.files) {
    await session.report({ file }, (listener) => readPart(session, file, part, listener));
  }
}

function obstacleIn(file: string): string | undefined {
  if (file === "-") return "standard input cannot be cut; name a file";
  try {
    if (sizeOf(file) === undefined) return `${file} is no ordinary file, so it cannot be cut`;
    const head = headOf(file);
    const packing = isGzip(head) ? "gzip" : isZip(head) ? "a zip file" : undefined;
    return packing && `${file} is ${packing}, which cannot be cut; unpack it first`;
  } catch (error) {
    // A missing file is bad input, and is reported in its turn.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function readPart(
  { job, request }: Session,
  path: string,
  part: XmlPart,
  listener: Listener,
): Promise<FaultReport | undefined> {
  const held = holdFile(path);
  try {
    const size = sizeOf(path)!;
    const file = diskFile(path, size, (_, end) => listener.progress(end, size));
    await job.read(
      new ShareInput(
        path,
        request.reading,
        listener,
        (options, traits) => openPart(file, part, job.records!, options, traits),
      ),
    );
    return undefined;
  } catch (error) {
    if (error instanceof XmlSplitError) return describeFault(path, new InputError(error.message));
    const fault = describeFault(path, error);
    const { byteOffset } = (error instanceof InputError ? error.cause ?? error : error) as { byteOffset?: number };
    return { ...fault, line: fault.line + placeInFile(byteOffset, part.index) };
  } finally {
    held?.release();
  }
}
