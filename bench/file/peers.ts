/** saxes and sax doing the jobs on large files, without namespaces, which is their faster mode. */
import { StringDecoder } from "node:string_decoder";
import type { FileContender } from "../harness/suite.ts";
import { Digest, type FileJob, JOBS } from "./jobs.ts";
import { fileStream } from "./sources.ts";

interface Tag {
  name: string;
  attributes: Record<string, string>;
  isSelfClosing: boolean;
}

export interface Handlers {
  open(tag: Tag): void;
  text(text: string): void;
  /** Only saxes gives the tag. */
  close(tag: Tag): void;
}

interface Parser {
  write(text: string): unknown;
  close(): unknown;
}

type Peer = () => Promise<(handlers: Handlers) => Parser>;

export const saxes: Peer = async () => {
  const { SaxesParser } = await import("saxes");
  return ({ open, text, close }) => {
    const parser = new SaxesParser();
    parser.on("opentag", open);
    parser.on("text", text);
    parser.on("closetag", close);
    return parser;
  };
};

function ofSax(load: () => Promise<{ default: unknown }>): Peer {
  return async () => {
    const library = (await load()).default as { parser(strict: boolean): Parser };
    return ({ open, text, close }) =>
      Object.assign(library.parser(true), { onopentag: open, ontext: text, onclosetag: close });
  };
}

export const sax = ofSax(() => import("sax"));
export const sax2 = ofSax(() => import("sax2"));

export async function readWith(parser: Parser, path: string): Promise<void> {
  const decode = chunkDecoder();
  for await (const chunk of fileStream(path)) parser.write(decode(chunk));
  parser.close();
}

export function reading(peer: Peer, handlersFor: (job: FileJob, digest: Digest) => Handlers): FileContender {
  return async (path, name) => {
    const create = await peer();
    return async () => {
      const digest = new Digest();
      await readWith(create(handlersFor(JOBS[name], digest)), path);
      return digest.result();
    };
  };
}

/** Node's streams decode with `StringDecoder`, and web streams with `TextDecoder`. */
function chunkDecoder(): (chunk: Uint8Array) => string {
  if ("Deno" in globalThis || "Bun" in globalThis) {
    const decoder = new TextDecoder();
    return (chunk) => decoder.decode(chunk, { stream: true });
  }
  const decoder = new StringDecoder();
  return (chunk) => decoder.write(chunk as Parameters<StringDecoder["write"]>[0]);
}

export function onePath({ selection: { path, attribute } }: FileJob, { see }: Digest): Handlers {
  const steps = path.split("/");
  let [depth, matched, value] = [0, 0, ""];
  return {
    open({ name, attributes }) {
      if (matched !== depth++ || name !== steps[matched]) return;
      if (++matched === steps.length && attribute) see(attributes[attribute]);
    },
    text(text) {
      if (matched === steps.length && !attribute) value += text;
    },
    close() {
      if (matched !== depth--) return;
      if (matched-- === steps.length && !attribute) see(value);
      value = "";
    },
  };
}

export function records(job: FileJob, digest: Digest): Handlers {
  const keys = Object.keys(job.fields);
  return eachRecord(job, (record) => digest.seeRecord(record, keys));
}

export function objects(job: FileJob, digest: Digest): Handlers {
  return eachObject(job, (object) => digest.seeValue(object));
}

/** Builds each record in the default shape of `streamObjects`, for files that have no mixed content. */
export function eachObject({ record }: FileJob, onObject: (object: unknown) => void): Handlers {
  const outside = record.split("/").length - 1;
  const keys = new Map<string, string>();
  const open: (Record<string, unknown> | undefined)[] = [];
  let [depth, value, isLeaf] = [0, "", false];
  return {
    open({ attributes }) {
      let object: Record<string, unknown> | undefined;
      for (const name in attributes) {
        (object ??= {})[keys.get(name) ?? keys.set(name, `@${name}`).get(name)!] = attributes[name];
      }
      open[++depth] = object;
      value = "";
      isLeaf = true;
    },
    text(text) {
      if (isLeaf) value += text;
    },
    close({ name }) {
      const object = open[depth--];
      if (object && isLeaf && value !== "") object["#text"] = value;
      isLeaf = false;
      if (depth === outside) onObject(object ?? value);
      if (depth <= outside) return;
      const parent = open[depth] ??= {};
      const earlier = parent[name];
      if (Array.isArray(earlier)) earlier.push(object ?? value);
      else parent[name] = earlier === undefined ? object ?? value : [earlier, object ?? value];
    },
  };
}

/** Builds records as someone who knows the file would: a field is recognised by its element's name, not its path. */
export function eachRecord(
  { record, fields, numbers }: FileJob,
  onRecord: (record: Record<string, string | number>) => void,
): Handlers {
  const keys = Object.keys(fields);
  const lastStep = (path: string) => path.split("/").at(-1)!;
  const all = keys.map((key) => ({ key, name: lastStep(fields[key]), isNumber: numbers.includes(key) }));
  const ofAttributes = all.filter(({ name }) => name[0] === "@").map((
    field,
  ) => ({ ...field, name: field.name.slice(1) }));
  const ofElements = new Map(all.map((field) => [field.name, field]));
  const [recordName, recordDepth] = [lastStep(record), record.split("/").length];
  let item: Record<string, string | number> | undefined;
  let field: typeof all[number] | undefined;
  let [depth, value] = [0, ""];
  return {
    open({ name, attributes }) {
      if (++depth > recordDepth) field = ofElements.get(name);
      else if (name === recordName) {
        item = {};
        for (const { key, name, isNumber } of ofAttributes) {
          item[key] = isNumber ? +attributes[name] : attributes[name];
        }
      }
    },
    text(text) {
      if (field) value += text;
    },
    close() {
      if (field && item) item[field.key] = field.isNumber ? +value : value;
      field = undefined;
      value = "";
      if (depth-- !== recordDepth || !item) return;
      onRecord(item);
      item = undefined;
    },
  };
}
