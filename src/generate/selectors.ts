/** The XPath for what a wildcard takes. */
import { XSI_NAMESPACE } from "../syntax/namespaces.ts";
import type { Wildcard } from "../xsd/components.ts";
import type { QName } from "../xsd/qnames.ts";
import { allows } from "../xsd/wildcards.ts";

export function elementsOf(wildcard: Wildcard): string {
  return `*${predicateOf(wildcard)}`;
}

/** It leaves out the attributes that are declared, and those of `xsi`, which mean something to the converter. */
export function attributesOf(wildcard: Wildcard, declared: readonly QName[]): string {
  const others = wildcard.namespaces.filter((namespace) => namespace !== XSI_NAMESPACE);
  const namespaces = wildcard.negated ? [...others, XSI_NAMESPACE] : others;
  const taken = declared.filter(({ namespace }) => allows(wildcard, namespace)).map(({ namespace, local }) =>
    namespace === "" ? `name() = '${local}'` : `local-name() = '${local}' and namespace-uri() = ${literal(namespace)}`
  );
  return `@*${predicateOf({ ...wildcard, namespaces })}${taken.length > 0 ? `[not(${taken.join(" or ")})]` : ""}`;
}

function predicateOf({ negated, namespaces }: Wildcard): string {
  if (namespaces.length === 0) return negated ? "" : "[false()]";
  const tests = namespaces.map((namespace) => `namespace-uri() ${negated ? "!=" : "="} ${literal(namespace)}`);
  return `[${tests.join(negated ? " and " : " or ")}]`;
}

/** XPath has no escapes, so an apostrophe needs a literal of its own. */
function literal(text: string): string {
  return text.includes("'") ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `'${text}'`;
}
