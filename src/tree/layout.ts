/**
 * How a tree lies in one `Int32Array`: three integers a node, in document order, the document node first.
 *
 * | Field  | Document or element                   | Any other node              |
 * | ------ | ------------------------------------- | --------------------------- |
 * | tag    | name, flags and kind                  | the same                    |
 * | `FROM` | the first node after its attributes   | where its characters start  |
 * | `TO`   | the first node after its descendants  | where its characters end    |
 */

export const WIDTH = 3;
export const FROM = 1;
export const TO = 2;

export const KIND = 0b0111;
/** The characters are among the stored values, not in a window of the input. */
export const STORED = 0b1000;
/** The characters are as the input has them, with line ends and references still to be worked out. */
export const ESCAPED = 0b10000;
export const NAME_SHIFT = 5;

// Kinds that have children come first, and kinds that are never a child come last, so that one comparison tests for
// either group.
export const DOCUMENT_NODE = 0;
export const ELEMENT_NODE = 1;
export const TEXT_NODE = 2;
export const COMMENT_NODE = 3;
export const INSTRUCTION_NODE = 4;
export const ATTRIBUTE_NODE = 5;
/** An `xmlns` attribute. It keeps its place among the attributes, but XPath never sees it. */
export const DECLARATION = 6;
/** Never stored: a namespace node is its element's number plus a fraction, which puts it in document order. */
export const NAMESPACE_NODE = 7;

/** No node. */
export const NONE = -1;
