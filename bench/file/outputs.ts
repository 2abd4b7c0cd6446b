/** What the commands must print for a large file, worked out with saxes. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { type FileJob, JOBS } from "./jobs.ts";
import { eachObject, eachRecord, type Handlers, readWith, saxes } from "./peers.ts";

type Print = (text: string | Uint8Array) => void;
export type Output = (path: string, job: FileJob, print: Print) => unknown;

const REFERENCES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function withSaxes(handlersFor: (job: FileJob, print: Print) => Handlers): Output {
  return async (path, job, print) => readWith((await saxes())(handlersFor(job, print)), path);
}

function xmlLines({ record }: FileJob, print: Print): Handlers {
  const escaped = (text: string, special: RegExp) => text.replace(special, (each) => REFERENCES[each]);
  const outside = record.split("/").length - 1;
  let [depth, xml] = [0, ""];
  return {
    open({ name, attributes, isSelfClosing }) {
      if (++depth <= outside) return;
      xml += `<${name}`;
      for (const key in attributes) xml += ` ${key}="${escaped(attributes[key], /[&<>"]/g)}"`;
      xml += isSelfClosing ? "/>" : ">";
    },
    text(text) {
      if (depth > outside) xml += escaped(text, /[&<>]/g);
    },
    close({ name, isSelfClosing }) {
      if (depth > outside && !isSelfClosing) xml += `</${name}>`;
      if (--depth !== outside) return;
      print(`${xml}\n`);
      xml = "";
    },
  };
}

function csvLines(job: FileJob, print: Print): Handlers {
  const keys = Object.keys(job.fields);
  const cell = (value: string) => /[",\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  print(`${keys}\n`);
  return eachRecord({ ...job, numbers: [] }, (record) => print(`${keys.map((key) => cell(record[key] as string))}\n`));
}

export const OUTPUTS = {
  json: withSaxes((job, print) => eachObject(job, (object) => print(`${JSON.stringify(object)}\n`))),
  csv: withSaxes(csvLines),
  xml: withSaxes(xmlLines),
  /** The files are indented already, but for the spaces that make up their size. */
  format(path, _job, print) {
    const bytes = readFileSync(path);
    const endTag = bytes.lastIndexOf("<");
    print(bytes.subarray(0, bytes.lastIndexOf("\n", endTag) + 1));
    print(bytes.subarray(endTag));
  },
} satisfies Record<string, Output>;

/** The hash of an output. It is kept beside the file, since saxes takes many times as long as what is measured. */
export async function expectedHash(output: keyof typeof OUTPUTS, path: string, name: string): Promise<string> {
  const kept = `${path}.${output}.sha1`;
  if (!existsSync(kept)) {
    const hash = createHash("sha1");
    await OUTPUTS[output](path, JOBS[name], (text) => void hash.update(text));
    writeFileSync(kept, hash.digest("hex"));
  }
  return readFileSync(kept, "utf8");
}
