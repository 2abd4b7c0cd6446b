/** Loads Schematron rules from files, and words their faults for the command. */
import { SchematronError } from "../../schematron/error.ts";
import { loadSchematronSync, type Schematron } from "../../schematron/schematron.ts";
import type { Flags } from "../arguments/flags.ts";
import { UsageError } from "../errors.ts";
import type { Terminal } from "../io/terminal.ts";
import { adviceOn, SchemaFiles, whyUnread } from "./files.ts";

export function loadRuleFiles(paths: readonly string[], flags: Flags, terminal: Terminal): Schematron[] {
  const files = new SchemaFiles(flags, (message) => terminal.say(`xylem: warning: ${message}`));
  let unread = "";
  const read = (location: string) => {
    const bytes = files.read(files.locate(location)!);
    if (bytes !== undefined) return bytes;
    if (paths.includes(location)) throw new UsageError(`Cannot use --schematron ${location}: ${whyUnread(location)}`);
    unread = location;
    return undefined;
  };
  try {
    return paths.map((path) => loadSchematronSync(path, read, { phase: flags.value("phase") }));
  } catch (error) {
    if (!(error instanceof SchematronError)) throw error;
    const { location, line, column, reason, code } = error;
    const advice = code === "unread_file" ? adviceOn([unread]) : "";
    throw new UsageError(`${files.pathOf(location) ?? location}:${line}:${column}: ${reason}${advice}`);
  }
}
