/** Where libxml2 and Xylem are known to differ, and why Xylem's reading stands. */
import type { Verdict } from "./libxml2.ts";

type Test = (xml: string, ours: Verdict, theirs: Verdict) => boolean;

const DEPARTURES: Record<string, Test> = {
  // Namespaces 1.0, section 8: a processor need not check that namespace names are URI references.
  "libxml2 checks namespace URIs": (_xml, _ours, theirs) => /is not a valid URI/.test(theirs.refusal ?? ""),
};

export function departure(xml: string, ours: Verdict, theirs: Verdict): string | undefined {
  return Object.keys(DEPARTURES).find((name) => DEPARTURES[name](xml, ours, theirs));
}
