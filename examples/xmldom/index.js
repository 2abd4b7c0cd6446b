// Copy this folder into your project to put Xylem's DOM under libraries that depend on xmldom: see docs/dom.md.
const { XmlSyntaxError: ParseError } = require("@xylem/xml/dom");
const { DOMException } = globalThis;

const MIME_TYPE = {
  HTML: "text/html",
  XML_APPLICATION: "application/xml",
  XML_TEXT: "text/xml",
  XML_XHTML_APPLICATION: "application/xhtml+xml",
  XML_SVG_IMAGE: "image/svg+xml",
};

const NAMESPACE = {
  HTML: "http://www.w3.org/1999/xhtml",
  SVG: "http://www.w3.org/2000/svg",
  XML: "http://www.w3.org/XML/1998/namespace",
  XMLNS: "http://www.w3.org/2000/xmlns/",
};

/** Every fault stops the parser anyway. */
function onErrorStopParsing() {}
const onWarningStopParsing = onErrorStopParsing;

module.exports = {
  ...require("@xylem/xml/dom"),
  DOMException,
  MIME_TYPE,
  NAMESPACE,
  ParseError,
  onErrorStopParsing,
  onWarningStopParsing,
};
