/** Checks that the input of an `x.document` is one document with the right root. */

import type { Namespaces } from "../../syntax/namespace_options.ts";
import type { TapeReader } from "../../tokenizer/reader.ts";
import { END, START } from "../../tokenizer/tape.ts";
import type { NameTest } from "../../xpath/ast.ts";
import { type Invalid, invalid } from "../issues.ts";
import { contrast, matchesName } from "../selectors/name_matching.ts";

const ADVICE = '; to read several, leave x.document out, and use an array with a path such as "/root/item"';

export class RootCheck {
  readonly #root: NameTest;
  readonly #namespaces: Namespaces | undefined;
  readonly #reader: TapeReader;
  /** The input may have several roots. If it may not, the tokenizer itself refuses a second one. */
  readonly #mayHaveMore: boolean;
  #hasSeenRoot = false;
  #depth = 0;

  constructor(root: NameTest, namespaces: Namespaces | undefined, reader: TapeReader) {
    this.#root = root;
    this.#namespaces = namespaces;
    this.#reader = reader;
    this.#mayHaveMore = reader.settings.fragment || reader.settings.sequence;
  }

  /** The first start tag of the tape that is a wrong root, or else the end of the tape. */
  firstWrong(): number {
    const { tape } = this.#reader;
    for (let token = 0; token < tape.end && (this.#mayHaveMore || !this.#hasSeenRoot); token = tape.after(token)) {
      const kind = tape.kind(token);
      if (kind === END) this.#depth--;
      if (kind !== START || this.#depth++ > 0) continue;
      if (this.#hasSeenRoot || !matchesName(this.#root, tape.name(token), tape.uri(token), this.#namespaces, false)) {
        return token;
      }
      this.#hasSeenRoot = true;
    }
    return tape.end;
  }

  /** For a part that starts after the first record: an earlier part has read a root, so another is a second one. */
  skipRoot(): void {
    this.#hasSeenRoot = true;
  }

  faultAt(token: number): Invalid {
    const { tape } = this.#reader;
    const [root, found] = contrast(this.#root, tape.name(token), tape.uri(token), this.#namespaces, false);
    const message = this.#hasSeenRoot
      ? `Expected one document with the root ${root}, but got a second root ${found}${ADVICE}`
      : `Expected the root ${root}, but got ${found}${this.#adviceOnPrefix(tape.name(token).localName)}`;
    return invalid("unexpected_root", message).at("/", this.#reader.positionOf(token));
  }

  #adviceOnPrefix(localName: string): string {
    if (this.#namespaces !== undefined || localName !== this.#root.localName) return "";
    return `; give the document namespaces, or write "*:${localName}" and put "*:" before the names in its fields too`;
  }
}
