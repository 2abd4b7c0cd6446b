/** The messages that a service may get. All are well-formed and within the default limits. */
import { crowding, crowdingTheKernel, longNamespace, manyNames, VICTIM } from "../../tests/support/attacks.ts";

const times = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => part(i)).join("");

export function order(k: number, lines = 1 + k % 5, more = ""): string {
  const line = (i: number) => `<line sku="s${k + i}"><${VICTIM}>${i}</${VICTIM}><note>Fish &amp; chips</note></line>`;
  return `<order id="${k}">${times(lines, line)}${more}</order>`;
}

/** Each brings something that no earlier message had. */
const VARIED: ((k: number) => string)[] = [
  (k) => order(k),
  (k) => order(k, 1, `<extra${k} a${k}="1"/>`),
  (k) => order(k, 1, `<p${k}:line xmlns:p${k}="urn:${k}" p${k}:sku="1"/>`),
  (k) => order(k, 1, `<Line xmlns="urn:${k}"><note>Grüße, 世界 ${k}</note></Line>`),
  (k) => `<!DOCTYPE order [<!ENTITY e${k} "v"><!ATTLIST line d${k} CDATA "1">]>${order(k, 1, `<e>&e${k};</e>`)}`,
  (k) => `<?xml version="1.0"?><?t${k} d?>${order(k, 2, "<!-- c --><e><![CDATA[<>]]></e>")}`,
  (k) => order(k, 1, `<${`n${k}`.padEnd(100 + k % 60, "n")}/>`),
];

/** The third to fifth belong together: one brings a new table of names, and the next two crowd it. */
const HOSTILE: ((k: number) => string)[] = [
  longNamespace,
  (k) => order(k, 1, times(100, (i) => `<n${i} xmlns="urn:${k}:${i}:${"x".repeat(4000)}"/>`)),
  (k) => manyNames(4100, `k${k}_`),
  crowding,
  crowdingTheKernel,
  (k) => order(k, 1, `<${`n${k}`.padEnd(200_000, "n")}/>`),
  (k) => order(k, 1, `<e${times(1000, (i) => ` xmlns:p${k}_${i}="urn:${i}"`)}/>`),
  (k) => order(k, 1, "<line>".repeat(900) + "</line>".repeat(900)),
  (k) => order(k, 1, `<new_name_in_a_large_message${k}>${"text ".repeat(200_000)}</new_name_in_a_large_message${k}>`),
];

/** Each run of this many messages ends with the hostile ones. */
const RUN = 5000;

export function message(k: number): string {
  return (HOSTILE[k % RUN - RUN + HOSTILE.length] ?? VARIED[k % VARIED.length])(k);
}
