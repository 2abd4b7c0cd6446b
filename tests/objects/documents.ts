/** Documents with few names, so that they repeat, interleave and nest. */
import fc from "fast-check";

const joined = (parts, maxLength) => fc.array(parts, { maxLength, size: "max" }).map((list) => list.join(""));

export const TEXTS = ["x", "007", "1.50", " ", "\n  ", "é😀", "&amp;", "&lt;b>", "<![CDATA[<c>]]>", "<!--n-->"];

/** The prefix `p` is declared on the root. */
export function documentsOf(names: string[], attributeNames: string[], texts = TEXTS): fc.Arbitrary<string> {
  const value = fc.constantFrom("", "1", "2", " v ", "&quot;&lt;", "&#10;");
  const attributes = fc.uniqueArray(fc.tuple(fc.constantFrom(...attributeNames), value), {
    maxLength: 2,
    selector: ([name]) => name,
  }).map((pairs) => pairs.map(([name, text]) => ` ${name}="${text}"`).join(""));
  const text = fc.constantFrom(...texts);

  function content(depth: number): fc.Arbitrary<string> {
    if (depth === 0) return joined(text, 2);
    const element = fc.tuple(fc.constantFrom(...names), attributes, content(depth - 1))
      .map(([name, attributes, inner]) => `<${name}${attributes}>${inner}</${name}>`);
    return fc.oneof(joined(text, 2), joined(element, 4), joined(fc.oneof(element, element, text), 5));
  }

  return fc.tuple(content(3), content(3)).map((parts) => `<r xmlns:p="urn:p">${parts.join("")}</r>`);
}

export const crowdedDocuments = documentsOf(["a", "a", "b", "p:a", "__proto__"], ["k", "j", "p:k", "__proto__"]);
