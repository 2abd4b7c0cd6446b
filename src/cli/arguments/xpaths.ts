/** Reads the XPaths of a command line. XPath 2.0 is loaded only for one that needs it. */
import { type ParsedXPath, parseSelector } from "../../select/parse.ts";
import type { Expression } from "../../xpath/ast.ts";
import { UnboundNameError, XPathError } from "../../xpath/error.ts";
import { path } from "../../xpath/expressions.ts";
import { UsageError } from "../errors.ts";
import type { Request } from "./request.ts";

/** Reads it as 1.0 if it is that, and else as 2.0 in compatibility mode. `current` is what `current()` stands for. */
export async function readXPath(
  source: string,
  request: Request,
  current: Expression = path("root"),
): Promise<ParsedXPath> {
  const version = request.value("xpath");
  if (version !== undefined && !/^[12](\.0)?$/.test(version)) {
    throw new UsageError(`Cannot use --xpath ${version}: the versions are 1 and 2`);
  }
  let fault: XPathError | undefined;
  try {
    if (Number(version) !== 2) {
      return parseSelector(
        source,
        "a stream",
        (name, args) => name === "current" && args.length === 0 ? current : undefined,
      );
    }
  } catch (error) {
    if (!(error instanceof XPathError) || error instanceof UnboundNameError || version !== undefined) throw error;
    fault = error;
  }
  const { parseForStream } = await import("../../xpath2/for_streams.ts");
  try {
    return { source, ...parseForStream(source, { namespaces: request.namespaces, isCompatible: !!fault, current }) };
  } catch (error) {
    // Where both versions stumble at one place, the simpler one explains it.
    const isSame = error instanceof XPathError && error.position === fault?.position &&
      fault.code !== "unknown_function";
    throw isSame ? fault : error;
  }
}
