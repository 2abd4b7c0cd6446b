/** Reads the XPaths of a command line. XPath 2.0 is loaded only for one that needs it. */
import { type ParsedXPath, parseSelector } from "../../select/parse.ts";
import { isNcName } from "../../syntax/chars.ts";
import type { Expression } from "../../xpath/ast.ts";
import { UnboundNameError, XPathError } from "../../xpath/error.ts";
import { path } from "../../xpath/expressions.ts";
import { UsageError } from "../errors.ts";
import type { Request } from "./request.ts";

interface Place {
  /** What `current()` stands for. */
  readonly current?: Expression;
  /** The value of `$file`. */
  readonly file?: string;
}

/** Reads it as 1.0 if it is that, and else as 2.0 in compatibility mode. */
export async function readXPath(
  source: string,
  request: Request,
  { current = path("root"), file }: Place = {},
): Promise<ParsedXPath> {
  const version = request.value("xpath");
  if (version !== undefined && !/^[12](\.0)?$/.test(version)) {
    throw new UsageError(`Cannot use --xpath ${version}: the versions are 1 and 2`);
  }
  const constants = new Map(request.values("var").map(variableOf));
  refuseTextAsPosition(source, constants);
  if (file !== undefined) constants.set("file", file);
  let fault: XPathError | undefined;
  try {
    if (Number(version) !== 2) {
      return parseSelector(
        source,
        "a stream",
        (name, args) => name === "current" && args.length === 0 ? current : undefined,
        constants,
      );
    }
  } catch (error) {
    if (!(error instanceof XPathError) || error instanceof UnboundNameError || version !== undefined) throw error;
    fault = error;
  }
  const { parseForStream } = await import("../../xpath2/for_streams.ts");
  try {
    return {
      source,
      ...parseForStream(source, { namespaces: request.namespaces, isCompatible: !!fault, current, constants }),
    };
  } catch (error) {
    // Where both versions stumble at one place, the simpler one explains it.
    const isSame = error instanceof XPathError && error.position === fault?.position &&
      fault.code !== "unknown_function";
    throw isSame ? fault : error;
  }
}

function variableOf(binding: string): [name: string, value: string] {
  const [, name = "", value] = /^([^=]*)=(.*)$/s.exec(binding) ?? [];
  if (name === "file") throw new UsageError("Cannot use --var file: $file is the name of the input");
  if (name !== "" && isNcName(name)) return [name, value];
  throw new UsageError(`Cannot use --var ${binding}: write it as name=value`);
}

/** `[$n]` with the text "3" is true of every node, where its writer means the third. */
function refuseTextAsPosition(source: string, variables: ReadonlyMap<string, string>): void {
  for (const [, name = ""] of source.matchAll(/"[^"]*"|'[^']*'|\[\s*\$([^\s\]]+)\s*\]/g)) {
    if (!/^\d+$/.test(variables.get(name) ?? "")) continue;
    throw new UsageError(`Cannot use [$${name}] as a position, since --var gives text: write [number($${name})]`);
  }
}

/** What a job makes of its XPaths. It is made again for each input if they may name `$file`. */
export interface PerFile<T> {
  /** Made for no input, to find the faults of the command line and to plan. */
  readonly first: T;
  of(file: string): Promise<T>;
}

export async function perFile<T>(sources: readonly string[], make: (file: string) => Promise<T>): Promise<PerFile<T>> {
  const first = await make("");
  const varies = sources.some((source) => source.includes("$") && source.includes("file"));
  let last = { file: "", made: first };
  return {
    first,
    async of(file) {
      if (varies && file !== last.file) last = { file, made: await make(file) };
      return last.made;
    },
  };
}
