/** What the tag `xml` gives. It is taken wherever XML is. */
export interface XmlTemplate extends Iterable<string> {
  /** Always `"XmlTemplate"`. */
  readonly [Symbol.toStringTag]: "XmlTemplate";
  /** The XML. */
  toString(): string;
}

/** The XML of a template, and any other value as it is. */
export function withoutTemplate<Other>(value: Other | XmlTemplate): Other | string {
  return (value as XmlTemplate | undefined)?.[Symbol.toStringTag] === "XmlTemplate" ? String(value) : value as Other;
}
