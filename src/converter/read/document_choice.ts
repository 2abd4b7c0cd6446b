/** Reads a choice of documents: the root picks one, and only that one is planned. */

import { namespacesToMatch } from "../../syntax/namespace_options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { START } from "../../tokenizer/tape.ts";
import { Invalid, invalid, join } from "../issues.ts";
import type { Definition } from "../schema/definition.ts";
import { applyEffects } from "../schema/effects.ts";
import type { ParseOptions } from "../schema/options.ts";
import { contrast, matchesName } from "../selectors/name_matching.ts";
import { FatalIssue } from "./input_faults.ts";
import { Pass } from "./pass.ts";
import { planFor } from "./plan.ts";

export class DocumentChoice {
  readonly isDocument = true;
  readonly #choice: Definition;

  constructor(choice: Definition) {
    this.#choice = choice;
  }

  passOver(reader: TapeReader, options: ParseOptions): Pick<Pass, "walk" | "finish"> {
    let kind: string;
    let pass: Pass | undefined;
    return {
      walk: () => {
        const { tape } = reader;
        for (let token = 0; pass === undefined && token < tape.end; token = tape.next(token)) {
          if (tape.kind(token) !== START) continue;
          kind = this.#keyFor(reader, token, options);
          pass = new Pass(planFor(this.#choice.documents!.get(kind)!, options), reader, options);
        }
        pass?.walk();
      },
      finish: () => {
        if (pass === undefined) return invalid("unexpected_root", "Expected a root element, but got none").at("/");
        const value = pass.finish();
        const result = value instanceof Invalid ? join(undefined, value, "value") : { kind, value };
        return applyEffects(this.#choice.effects, 0, result);
      },
    };
  }

  #keyFor(reader: TapeReader, root: number, options: ParseOptions): string {
    const [name, uri] = [reader.tape.name(root), reader.tape.uri(root)];
    const wanted: string[] = [];
    let found = "";
    for (const [key, { document }] of this.#choice.documents!) {
      const namespaces = document!.namespaces ?? namespacesToMatch(options);
      if (matchesName(document!.root, name, uri, namespaces, false)) return key;
      const shown = contrast(document!.root, name, uri, namespaces, false);
      wanted.push(shown[0]);
      if (shown[1].length > found.length) found = shown[1];
    }
    const message = `Expected the root ${wanted.slice(0, 12).join(" or ")}${
      wanted[12] ? " or …" : ""
    }, but got ${found}`;
    throw new FatalIssue(invalid("unexpected_root", message).at("/", reader.positionOf(root)));
  }
}
