/** `x.base64()`: bytes. */

import { tagOf } from "../../tokenizer/input/kinds.ts";
import { expected, wrongType } from "../issues.ts";
import { type ScalarKind, scalarKind } from "./scalar.ts";

/** How many bytes are passed as the arguments of one call. */
const PIECE_LENGTH = 8192;

export const BASE64: ScalarKind = /* @__PURE__ */ scalarKind("base64", {
  read(text) {
    let binary: string;
    try {
      binary = atob(text);
    } catch {
      return expected("invalid_base64", "base64", text);
    }
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return bytes;
  },
  write(value) {
    if (!ArrayBuffer.isView(value) || tagOf(value) !== "Uint8Array") return wrongType("a Uint8Array", value);
    const bytes = value as Uint8Array;
    let binary = "";
    for (let i = 0; i < bytes.length; i += PIECE_LENGTH) {
      binary += String.fromCharCode(...bytes.subarray(i, i + PIECE_LENGTH));
    }
    return btoa(binary);
  },
  isEmpty: () => false,
});
