/** The standard report: the Schematron Validation Report Language. */
import { WriterSync } from "../writer/writer_sync.ts";
import { defined, origins, type SchematronIssue, type SchematronResult } from "./issues.ts";
import type { RuleSet } from "./load.ts";
import type { Pattern } from "./rules.ts";

const SVRL_NAMESPACE = "http://purl.oclc.org/dsdl/svrl";

/** The rules that gave each result. */
export const ruleSets: WeakMap<SchematronResult, RuleSet> = /* @__PURE__ */ new WeakMap();

/**
 * Writes a result as SVRL. An issue that is no report, a syntax error included, becomes a `failed-assert`.
 *
 * ```ts
 * import { loadSchematronSync, toSvrl } from "@xylem/xml/schematron";
 *
 * const rules = loadSchematronSync("order.sch", () =>
 *   `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
 *     <pattern><rule context="order"><assert test="item">An order needs an item.</assert></rule></pattern>
 *   </schema>`);
 * console.log(toSvrl(rules.validateSync("<order/>")).includes("<svrl:failed-assert")); // true
 * ```
 */
export function toSvrl(result: SchematronResult): string {
  const rules = ruleSets.get(result);
  const report = new Report();
  const head = {
    "xmlns:svrl": SVRL_NAMESPACE,
    title: rules?.title,
    phase: rules?.phase,
    schemaVersion: rules?.version,
  };
  report.add("schematron-output", head, () => {
    if (result.omitted > 0) report.addText(`Issues that are left out of this report: ${result.omitted}`);
    for (const [prefix, uri] of Object.entries(rules?.declarations.namespaces ?? {})) {
      report.add("ns-prefix-in-attribute-values", { prefix, uri });
    }
    const byPattern = new Map<Pattern | undefined, SchematronIssue[]>(rules?.patterns.map((each) => [each, []]));
    for (const issue of result.issues) {
      const pattern = origins.get(issue)?.rule.pattern;
      (byPattern.get(pattern) ?? byPattern.set(pattern, []).get(pattern)!).push(issue);
    }
    for (const [pattern, issues] of byPattern) report.addPattern(pattern, issues);
  });
  return report.finish();
}

class Report {
  readonly #writer = new WriterSync({ prettyPrint: true, invalidCharacters: "replace" }).writeStartDocument();

  add(name: string, attributes: Record<string, string | undefined>, addContent?: () => void): void {
    this.#writer.writeStartElement(`svrl:${name}`, { attributes: defined(attributes) });
    addContent?.();
    this.#writer.writeEndElement();
  }

  addText(text: string, language?: string): void {
    this.add("text", { "xml:lang": language }, () => this.#writer.writeCharacters(text));
  }

  addPattern(pattern: Pattern | undefined, issues: readonly SchematronIssue[]): void {
    this.add("active-pattern", { ...pattern });
    issues.forEach((issue, index) => {
      const [origin, before] = [origins.get(issue), origins.get(issues[index - 1])];
      if (index === 0 || origin?.rule !== before?.rule || origin?.location !== before?.location) {
        const { context = "/", id, role, flag } = origin?.rule ?? {};
        this.add("fired-rule", { context, id, role, flag });
      }
      this.#addIssue(issue);
    });
  }

  finish(): string {
    this.#writer.writeEndDocument();
    return this.#writer.getXmlString();
  }

  #addIssue(issue: SchematronIssue): void {
    const { code, test = "", id, role, flag, diagnostics } = issue;
    const { location = issue.path, properties = [] } = origins.get(issue) ?? {};
    this.add(
      code === "successful_report" ? "successful-report" : "failed-assert",
      { test, id, role, flag, location },
      () => {
        for (const { id, message, language } of diagnostics) {
          this.add("diagnostic-reference", { diagnostic: id }, () => this.addText(message, language));
        }
        for (const { id, xml } of properties) {
          this.add(
            "property-reference",
            { property: id },
            () => this.add("text", {}, () => this.#writer.writeRaw(xml)),
          );
        }
        this.addText(issue.message);
      },
    );
  }
}
