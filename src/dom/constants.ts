/** The numbers of the standard, which it puts both on a class and on its instances. */

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const CDATA = 4;
export const INSTRUCTION = 7;
export const COMMENT = 8;
export const DOCUMENT = 9;
export const DOCTYPE = 10;
export const FRAGMENT = 11;

export const DISCONNECTED = 1;
export const PRECEDING = 2;
export const FOLLOWING = 4;
export const CONTAINS = 8;
export const CONTAINED_BY = 16;
export const IMPLEMENTATION_SPECIFIC = 32;

export const XHTML_NAMESPACE = "http://www.w3.org/1999/xhtml";

/** @internal */
export const NODE_CONSTANTS = {
  ELEMENT_NODE: 1,
  ATTRIBUTE_NODE: 2,
  TEXT_NODE: 3,
  CDATA_SECTION_NODE: 4,
  ENTITY_REFERENCE_NODE: 5,
  ENTITY_NODE: 6,
  PROCESSING_INSTRUCTION_NODE: 7,
  COMMENT_NODE: 8,
  DOCUMENT_NODE: 9,
  DOCUMENT_TYPE_NODE: 10,
  DOCUMENT_FRAGMENT_NODE: 11,
  NOTATION_NODE: 12,
  DOCUMENT_POSITION_DISCONNECTED: 1,
  DOCUMENT_POSITION_PRECEDING: 2,
  DOCUMENT_POSITION_FOLLOWING: 4,
  DOCUMENT_POSITION_CONTAINS: 8,
  DOCUMENT_POSITION_CONTAINED_BY: 16,
  DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC: 32,
} as const;

/** @internal */
export type WithConstants<Constants> = Constants & (new () => Constants);

/** Makes a base class that has the constants. */
export function withConstants<Constants extends object>(constants: Constants): WithConstants<Constants> {
  class Base {}
  Object.assign(Base.prototype, constants);
  return Object.assign(Base, constants) as WithConstants<Constants>;
}
