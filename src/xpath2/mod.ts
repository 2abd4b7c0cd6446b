/**
 * XPath 2.0 on the trees of `parseXml`, with exact decimals, dates and regular expressions.
 *
 * @module
 */
export { XPathError } from "../xpath/error.ts";
export { XmlAtomic, type XPath2Item, type XPath2Value } from "./host_values.ts";
export { xpath2, type XPath2Options, type XPath2Queries, type XPath2Query } from "./xpath2.ts";
