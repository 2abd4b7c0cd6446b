/** The fuzzer's inputs. Making a document costs more than reading it, so each is damaged in many ways. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import {
  anyOptions,
  byteEdits,
  chunkSizes,
  damage,
  damageByte,
  documents,
  edits,
  oddDocuments,
} from "../support/documents.ts";
import { utf8 } from "../support/inputs.ts";
import type { Options } from "../support/trace.ts";

export interface Case {
  input: Uint8Array;
  sizes: number[];
  options: Options;
}

const DOCUMENTS_A_BATCH = 20;
const VARIANTS = 20;
const LARGEST_FILE = 4096;

/** The small `.xml` files in and below a folder. */
export function samplesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).sort().map((name) => join(folder, name))
    .filter((path) => path.endsWith(".xml") && statSync(path).size <= LARGEST_FILE)
    .map((path) => readFileSync(path, "utf8"));
}

export function* batchOf(seed: number, samples: string[]): Generator<Case> {
  const generated = fc.oneof({ weight: 2, arbitrary: documents }, oddDocuments);
  const originals = samples.length === 0
    ? generated
    : fc.oneof(generated, fc.noBias(fc.nat(samples.length - 1)).map((index) => samples[index]));
  const variant = fc.tuple(edits, byteEdits, chunkSizes, anyOptions);
  const variants = fc.array(variant, { minLength: VARIANTS, maxLength: VARIANTS });
  for (const [xml, list] of fc.sample(fc.tuple(originals, variants), { numRuns: DOCUMENTS_A_BATCH, seed })) {
    for (const [index, [edits, byteEdit, sizes, options]] of list.entries()) {
      const input = index < 2 ? utf8(xml) : index < 5 ? damageByte(xml, byteEdit) : utf8(damage(xml, edits));
      yield { input, sizes, options };
    }
  }
}
