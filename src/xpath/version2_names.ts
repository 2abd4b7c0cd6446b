/** Knows the functions of XPath 2.0 by name, for the advice of 1.0, which must not load them. */

const BY_FAMILY = /^(xs:|fn:|current-|adjust-)|-(from-.+|case|uri|QName|equal|one|more|codepoints|even)$/;
const OTHERS = `abs avg max min matches replace tokenize compare ends-with string-join codepoints-to-string
  normalize-unicode distinct-values index-of insert-before remove reverse subsequence unordered empty exists data
  dateTime QName node-name nilled root idref element-with-id doc doc-available collection error trace
  implicit-timezone default-collation in-scope-prefixes namespace-uri-for-prefix`;

export function isFunctionOfVersion2(name: string): boolean {
  return BY_FAMILY.test(name) || OTHERS.split(/\s+/).includes(name);
}
