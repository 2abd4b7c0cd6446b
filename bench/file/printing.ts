/** Commands that print what they read. The timed run prints to the null device, and another one is hashed. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { NotInstalled } from "../harness/prepared.ts";
import type { FileContender } from "../harness/suite.ts";
import { xylemCommand } from "./commands.ts";
import { type FileJob, JOBS } from "./jobs.ts";
import { expectedHash, type OUTPUTS } from "./outputs.ts";

type Output = keyof typeof OUTPUTS;

function run([program, ...args]: string[], stdout: "ignore" | "pipe"): Uint8Array {
  const result = spawnSync(program, args, { stdio: ["ignore", stdout, "pipe"], maxBuffer: Infinity });
  if (result.status !== 0) throw result.error ?? new Error(String(result.stderr));
  return result.stdout;
}

/** `sign` must be in what the program says of its version, since several programs may share a name. */
function installed(program: string, sign: string): string {
  const { stdout, stderr } = spawnSync(program, ["--version"], { encoding: "utf8" });
  if (!`${stdout}${stderr}`.includes(sign)) throw new NotInstalled(program);
  return program;
}

function printing(commandFor: (job: FileJob) => string[]): FileContender {
  return (path, name) => {
    const command = [...commandFor(JOBS[name]), path];
    return {
      run: () => run(command, "ignore"),
      verify: () => createHash("sha1").update(run(command, "pipe")).digest("hex"),
    };
  };
}

const WORDS: Record<Output, (job: FileJob) => string[]> = {
  json: ({ record }) => ["json", "--each", `/${record}`],
  csv: ({ record, fields }) => [
    ...["select", `/${record}`, "--csv"],
    ...Object.entries(fields).flatMap(([key, path]) => ["-f", `${key}=${path}`]),
  ],
  xml: ({ record }) => ["select", `/${record}`, "--xml"],
  format: () => ["format"],
};

export function xylemPrinting(output: Output): FileContender {
  return printing((job) => [...xylemCommand(), ...WORDS[output](job)]);
}

/** xmllint prints nothing, so in its place the other contenders are compared with what they must print. */
export function xmllintReading(output: Output): FileContender {
  return (path, name) => {
    const command = [installed("xmllint", "libxml"), "--stream", "--noout", path];
    return { run: () => run(command, "ignore"), verify: () => expectedHash(output, path, name) };
  };
}

const xmlstarlet = (...args: string[]) => [installed("xmlstarlet", "libxml"), ...args];

/** By output, the other commands that can print the same. They hold the whole document in memory. */
export const OTHER_COMMANDS: Record<Output, Record<string, FileContender>> = {
  json: {
    yq: printing(({ record }) => [
      ...[installed("yq", "mikefarah"), "-p", "xml", "-o", "json", "-I", "0"],
      ...["--xml-attribute-prefix", "@", "--xml-content-name", "#text", `.${record.replaceAll("/", ".")}[]`],
    ]),
  },
  csv: {
    xmlstarlet: printing(({ record, fields }) =>
      xmlstarlet(
        ...["sel", "-T", "-t", "-o", `${Object.keys(fields)}`, "-n", "-m", `/${record}`],
        ...["-v", `concat(${Object.values(fields).join(",',',")})`, "-n"],
      )
    ),
  },
  xml: {
    xmlstarlet: printing(({ record }) => xmlstarlet("sel", "-E", "UTF-8", "-t", "-m", `/${record}`, "-c", ".", "-n")),
  },
  format: { xmlstarlet: printing(() => xmlstarlet("fo")) },
};
