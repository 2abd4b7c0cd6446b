/** Runs and reports each kind of work. */
import { folderDocuments } from "./documents.ts";
import { cacheFile } from "./files.ts";
import type { Measure } from "./launch.ts";
import { geometricMean, type Report, table } from "./report.ts";
import type { Comparison, FileComparison, Footprint, Growth, Probe, Ratio, Work } from "./suite.ts";

export interface Context {
  /** `runtime/suite`. */
  prefix: string;
  measure: Measure;
  report: Report;
  quick: boolean;
  /** How many times each contender of a comparison is measured, in turns with the others. Its best time counts. */
  rounds: number;
  folder?: string;
  generated: boolean;
  /** Which documents, and which contenders or cases, to measure. */
  documents: RegExp;
  subjects: RegExp;
}

/** MB/s by contender, for one document. */
type Speeds = Map<string, number>;

export function runWork(work: Work, context: Context): void {
  if (work.kind === "comparison" || work.kind === "file") {
    runComparison(work, context);
  } else if (work.kind === "probe") runProbe(work, context);
  else if (work.kind === "growth") runGrowth(work, context);
  else if (work.kind === "standalone") work.run(context.report, context.quick);
  else runFootprint(work, context);
}

function chosenDocuments(work: Comparison | FileComparison | Footprint, context: Context): string[] {
  const files = work.kind !== "file" && work.takesFolder && context.folder ? folderDocuments(context.folder) : [];
  return [...context.generated ? work.documents : [], ...files]
    .map(({ name }) => name).filter((name) => context.documents.test(name));
}

function runComparison(work: Comparison | FileComparison, context: Context): void {
  const documents = chosenDocuments(work, context);
  const contenders = Object.keys(work.contenders).filter((name) => context.subjects.test(name));
  if (documents.length === 0 || contenders.length === 0) return;
  if (work.kind === "file") work.prepare?.();

  console.log(`\n## ${context.prefix}: ${work.name} (MB/s)\n`);
  const row = table(["document", ...contenders], documents);
  const changes = new Map(contenders.map((name) => [name, [] as number[]]));
  const results = new Map<string, Speeds>();
  for (const document of documents) {
    const file = work.kind === "file" ? work.documents.find(({ name }) => name === document) : undefined;
    const speeds = measureDocument(work.name, document, file?.path(context.quick), changes, context);
    results.set(document, speeds);
    row([document, ...contenders.map((name) => speeds.get(name)?.toFixed(1) ?? (changes.has(name) ? "failed" : "-"))]);
  }
  const complete = [...results.values()].filter((speeds) => speeds.size === changes.size);
  const mean = (values: number[], digits: number) => values.length ? geometricMean(values).toFixed(digits) : "-";
  row([
    `geometric mean of ${complete.length}`,
    ...contenders.map((n) => mean(complete.flatMap((s) => s.get(n) ?? []), 1)),
  ]);
  if ([...changes.values()].flat().length) {
    row(["x baseline", ...contenders.map((n) => mean(changes.get(n) ?? [], 2))]);
  }
  console.log();
  for (const ratio of work.ratios) {
    printRatio(work.name, ratio, results, context);
  }
}

function measureDocument(
  work: string,
  document: string,
  path: string | undefined,
  changes: Map<string, number[]>,
  context: Context,
): Speeds {
  const { report, quick, folder } = context;
  const speeds: Speeds = new Map();
  const checksums = new Map<string, string>();
  const rounds = Array.from(
    { length: context.rounds },
    () =>
      [...changes.keys()].map((subject) => {
        if (path !== undefined) cacheFile(path);
        return context.measure({ work, subject, document, path, folder, quick });
      }),
  );
  for (const [column, [subject, changed]] of [...changes].entries()) {
    const key = `${context.prefix}/${work}/${subject}/${document}${path && quick ? "/quick" : ""}`;
    const outcome = rounds.map((outcomes) => outcomes[column]).reduce((best, next) =>
      best instanceof Error || (!(next instanceof Error) && best.seconds <= next.seconds) ? best : next
    );
    if (outcome instanceof Error) {
      report.faults.push(`${key}: ${outcome.message}`);
      continue;
    }
    if (outcome.missing !== undefined) {
      console.log(`(${subject} is skipped: ${outcome.missing} is not installed)`);
      changes.delete(subject);
      continue;
    }
    speeds.set(subject, outcome.bytes! / outcome.seconds / 1e6);
    checksums.set(subject, outcome.checksum!);
    report.speeds[key] = speeds.get(subject)!;
    const change = report.record(key, outcome.seconds);
    if (change) changed.push(change);
  }
  if (new Set(checksums.values()).size <= 1) return speeds;
  report.faults.push(`${context.prefix}/${work}/${document}: results differ: ${[...checksums].join("; ")}`);
  return new Map();
}

function printRatio(work: string, ratio: Ratio, results: Map<string, Speeds>, context: Context): void {
  const peers = [ratio.peer].flat();
  const ratios = [...results]
    .filter(([, speeds]) => [ratio.contender, ...peers].every((name) => speeds.has(name)))
    .map(([document, speeds]) => ({
      document,
      value: speeds.get(ratio.contender)! /
        Math.max(...peers.map((name) => speeds.get(name)!)),
    }))
    .sort((a, b) => a.value - b.value);
  if (ratios.length === 0) return;
  const mean = geometricMean(ratios.map(({ value }) => value));
  const what = `${ratio.contender} / ${peers.join(" or ")}`;
  let line = `- ${what}: ${mean.toFixed(2)} x`;
  if (ratios.length > 1) {
    line += ` over ${ratios.length}, least ${ratios[0].value.toFixed(2)} on ${ratios[0].document}`;
  }
  if (ratio.atLeast !== undefined) {
    const met = (ratio.each ? ratios[0].value : mean) >= ratio.atLeast;
    line += `; target ${ratio.atLeast}${ratio.each ? " on each" : ""} ${
      context.report.verdict(`${work}: ${what}`, met)
    }`;
  }
  console.log(line);
}

/** Prints one row for each chosen case. `cells` gives the row's figures, or the error that stopped the case. */
function runCases(
  work: Probe | Growth,
  context: Context,
  head: string[],
  cells: (subject: string) => { seconds: number; met: boolean; figures: string[] } | Error,
): void {
  const subjects = Object.keys(work.cases).filter((name) => context.subjects.test(name));
  if (subjects.length === 0) return;
  console.log(`\n## ${context.prefix}: ${work.name}\n`);
  const row = table(["case", "target", "x baseline", ...head], subjects);
  for (const subject of subjects) {
    const key = `${context.prefix}/${work.name}/${subject}${work.kind === "probe" && context.quick ? "/quick" : ""}`;
    const result = cells(subject);
    if (result instanceof Error) {
      context.report.faults.push(`${key}: ${result.message}`);
      row([subject, "failed"]);
    } else {
      const change = context.report.record(key, result.seconds)?.toFixed(2) ??
        "-";
      row([subject, context.report.verdict(`${work.name}: ${subject}`, result.met), change, ...result.figures]);
    }
  }
}

function runProbe(work: Probe, context: Context): void {
  const bound = (limit?: number) => limit ? ` (under ${limit})` : "";
  const head = [`seconds${bound(work.maxSeconds)}`, `peak MiB${bound(work.maxRssMiB)}`, "result"];
  runCases(work, context, head, (subject) => {
    const outcome = context.measure({ work: work.name, subject, quick: context.quick }, work.heapMiB);
    if (outcome instanceof Error) return outcome;
    const { seconds, rssMiB, note } = outcome;
    const met = seconds < (work.maxSeconds ?? Infinity) &&
      rssMiB! < (work.maxRssMiB ?? Infinity);
    return { seconds, met, figures: [seconds.toFixed(2), rssMiB!.toFixed(0), note!] };
  });
}

function runGrowth(work: Growth, context: Context): void {
  runCases(work, context, ["ms at 1", "ms at 10", `growth (at most ${work.atMost})`], (subject) => {
    const times: number[] = [];
    for (const scale of [1, 10]) {
      const outcome = context.measure({ work: work.name, subject, scale, quick: context.quick });
      if (outcome instanceof Error) return outcome;
      times.push(outcome.seconds);
    }
    const growth = times[1] / times[0];
    const figures = [...times.map((seconds) => (seconds * 1000).toFixed(1)), growth.toFixed(1)];
    return { seconds: times[1], met: growth <= work.atMost, figures };
  });
}

function runFootprint(work: Footprint, context: Context): void {
  const { report, folder, quick } = context;
  const documents = chosenDocuments(work, context);
  const subjects = Object.keys(work.cases).filter((name) => context.subjects.test(name));
  if (documents.length === 0 || subjects.length === 0) return;
  console.log(`\n## ${context.prefix}: ${work.name} (x the document's size)\n`);
  const row = table(["document", ...subjects], documents);
  let most = 0;
  for (const document of documents) {
    const cells = subjects.map((subject) => {
      const key = `${context.prefix}/${work.name}/${subject}/${document}`;
      const outcome = context.measure({ work: work.name, subject, document, folder, quick });
      if (outcome instanceof Error) {
        report.faults.push(`${key}: ${outcome.message}`);
        return "failed";
      }
      report.record(key, outcome.seconds);
      const multiple = outcome.keptBytes! / outcome.bytes!;
      most = Math.max(most, multiple);
      return multiple.toFixed(2);
    });
    row([document, ...cells]);
  }
  if (work.atMost === undefined) return;
  console.log(
    `\n- most: ${most.toFixed(2)} x; target ${work.atMost} ${report.verdict(work.name, most <= work.atMost)}`,
  );
}
