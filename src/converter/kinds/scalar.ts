/** The rules of a kind whose value is one piece of text. */

import { isBlank } from "../../syntax/chars.ts";
import type { Invalid } from "../issues.ts";
import type { NodeName } from "../selectors/name_matching.ts";
import type { StartTag } from "../write/start_tag.ts";

export interface ScalarKind {
  readonly shape: "scalar";
  /** Its method of `x`, for messages. */
  readonly name: string;
  readonly codec: Codec;
  /** It has none of these rules of a composite kind, so they can be asked of any kind. */
  readonly implied?: undefined;
  readonly impliedForItems?: undefined;
  readonly dataDecides?: undefined;
  readonly planElement?: undefined;
}

/** Turns the text of a scalar into its value and back, checking its constraints both ways. */
export interface Codec {
  /** Gives the value or an `Invalid`. `element` and `uri` name the element of an attribute, for a codec with a `Tag`. */
  read(text: string, inScope?: ReadonlyMap<string, string>, element?: NodeName, uri?: string): unknown;
  write(value: unknown, tag?: StartTag): string | Invalid;
  /** Whether an optional value with this text is absent. By default, blank text is. */
  isEmpty(text: string): boolean;
  /** Takes the place of `read` for a short decimal, which can be read without making a string. */
  readNumber?(value: number): unknown;
  /** Takes the place of `read` for the value of an expression such as `count(a)`, unless it gives undefined. */
  readComputed?(value: number | boolean): unknown;
  /** The value of a required field that selects nothing, outside `x.document`. If undefined, that is an issue. */
  readonly whenAbsent?: unknown;
  /** `read` gives any text back unchanged, so the call can be skipped. */
  readonly isVerbatim?: boolean;
  /**
   * Present if the text may hold prefixes. `read` is then given the namespaces in scope, and `write` a tag of this class
   * to declare them on.
   */
  readonly Tag?: typeof StartTag;
  /** The text is the element's content as XML. */
  readonly isXml?: boolean;
  /** That XML includes the element's own tags. */
  readonly isOuterXml?: boolean;
  /** `xsi:nil` has no special meaning for this kind. */
  readonly ignoresNil?: boolean;
}

export function scalarKind(name: string, codec: Pick<Codec, "read" | "write"> & Partial<Codec>): ScalarKind {
  return { shape: "scalar", name, codec: { isEmpty: isBlank, ...codec } };
}
