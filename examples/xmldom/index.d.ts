export * from "@xylem/xml/dom";
export { XmlSyntaxError as ParseError } from "@xylem/xml/dom";

export const DOMException: typeof globalThis.DOMException;
export const MIME_TYPE: Record<
  "HTML" | "XML_APPLICATION" | "XML_TEXT" | "XML_XHTML_APPLICATION" | "XML_SVG_IMAGE",
  string
>;
export const NAMESPACE: Record<"HTML" | "SVG" | "XML" | "XMLNS", string>;
export function onErrorStopParsing(): void;
export function onWarningStopParsing(): void;
