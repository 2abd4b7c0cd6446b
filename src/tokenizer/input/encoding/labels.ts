/** The names of encodings. */

/** What the platform's decoder does not know, or takes for something else. */
const OWN_LABELS = /* @__PURE__ */ new Map([
  ["utf-8", "utf-8"],
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["iso-8859-16", "iso-8859-16"],
  ["x-user-defined", "x-user-defined"],
  // The Encoding Standard reads these as windows-1252, which would garble mislabelled UTF-8 without a word.
  ["ascii", "us-ascii"],
  ["us-ascii", "us-ascii"],
  ["ansi_x3.4-1968", "us-ascii"],
  // These leave the byte order open.
  ["utf-16", "utf-16"],
  ["unicode", "utf-16"],
  ["ucs-2", "utf-16"],
  ["csunicode", "utf-16"],
  ["iso-10646-ucs-2", "utf-16"],
]);

/** The encoding that a label stands for, by its name in the Encoding Standard; undefined if there is none. */
export function encodingOf(label: string): string | undefined {
  const own = OWN_LABELS.get(label.trim().toLowerCase());
  if (own !== undefined) return own;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
