/** Matching, replacing and splitting by a regular expression (Functions and Operators, section 7.6). */

import { quote } from "../../syntax/fault.ts";
import { Recent } from "../../syntax/recent.ts";
import { detach } from "../../syntax/text_builder.ts";
import { fail } from "../values/failure.ts";
import { checkLength } from "../values/sequences.ts";
import { translatePattern } from "./regex_syntax.ts";

const recent = /* @__PURE__ */ new Recent<Regex>(256);
const LONGEST_KEPT_REPLACEMENT = 1024;

export function regexOf(pattern: string, flags = ""): Regex {
  const known = recent.get(pattern);
  if (known?.flags === flags) return known;
  // Both may be slices of a document, which the cache must not keep alive.
  const copy = detach(pattern);
  return recent.add(copy, new Regex(copy, detach(flags)), copy.length + flags.length);
}

class Regex {
  readonly flags: string;
  readonly #pattern: string;
  readonly #native: RegExp;
  readonly #groupCount: number;
  readonly #matchesNothing: boolean;
  #replacement: { written: string; native: string } | undefined;

  constructor(pattern: string, flags: string) {
    if (/[^smix]/.test(flags)) fail("FORX0001", `The flags ${quote(flags)} are not among s, m, i and x`);
    const { native, groupCount } = translatePattern(pattern, flags);
    this.flags = flags;
    this.#pattern = pattern;
    this.#native = native;
    this.#groupCount = groupCount;
    this.#matchesNothing = this.matches("");
  }

  matches(text: string): boolean {
    this.#native.lastIndex = 0;
    return this.#native.test(text);
  }

  replace(text: string, written: string): string {
    this.#refuseEmptyMatch();
    if (written.length > LONGEST_KEPT_REPLACEMENT) {
      return text.replace(this.#native, this.#translateReplacement(written));
    }
    if (this.#replacement?.written !== written) {
      const copy = detach(written);
      this.#replacement = { written: copy, native: this.#translateReplacement(copy) };
    }
    return text.replace(this.#native, this.#replacement.native);
  }

  split(text: string): string[] {
    this.#refuseEmptyMatch();
    if (text === "") return [];
    const parts = text.split(this.#native);
    checkLength(parts.length / (this.#groupCount + 1));
    // JavaScript puts the groups of each separator between the parts.
    return this.#groupCount === 0 ? parts : parts.filter((_, index) => index % (this.#groupCount + 1) === 0);
  }

  #refuseEmptyMatch(): void {
    if (this.#matchesNothing) fail("FORX0003", `The pattern ${quote(this.#pattern)} matches the empty string`);
  }

  #translateReplacement(written: string): string {
    return written.replace(/\\[\\$]?|\$\d*/g, (mark) => {
      if (mark.length === 1) {
        fail("FORX0004", `In the replacement ${quote(written)}, "${mark}" must be written \\${mark}`);
      }
      if (mark[0] === "\\") return mark === "\\$" ? "$$" : "\\";
      let end = mark.length;
      while (end > 2 && Number(mark.slice(1, end)) > Math.max(this.#groupCount, 9)) end--;
      const group = Number(mark.slice(1, end));
      return (group === 0 ? "$&" : group > this.#groupCount ? "" : `$<g${group}>`) + mark.slice(end);
    });
  }
}
