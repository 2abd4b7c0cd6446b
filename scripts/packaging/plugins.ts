/** What the bundling step does to the code, besides joining it. */
import { dirname, extname, resolve } from "node:path";
import type { Plugin } from "rollup";
import { WORKER_URL } from "./manifest.ts";

/** Points each worker's URL at its bundled file, from whichever chunk the expression ends up in. */
export const workerUrls: Plugin = {
  name: "worker-urls",
  transform(code, module) {
    return code.replace(WORKER_URL, (_, path) => {
      const reference = this.emitFile({ type: "chunk", id: resolve(dirname(module), path + extname(module)) });
      return `new URL(import.meta.ROLLUP_FILE_URL_${reference})`;
    });
  },
  resolveFileUrl({ format, relativePath }) {
    const base = format === "es" ? "import.meta.url" : 'require("node:url").pathToFileURL(__filename)';
    return `new URL(${JSON.stringify(relativePath)}, ${base})`;
  },
};

/** Relies on both compilers putting the first line and the closing brace of a top-level class in column 1. */
const TOP_LEVEL_CLASS = /^(export )?(class (\w+) .*\{\n(?:(?: .*)?\n)*?\})$/gm;
/** A static block or a computed key, which runs when the class is defined. */
const RUNS_AT_DEFINITION = /^ {4}(static \{|(async |get )?\*?\[)/m;

/**
 * A user's bundler keeps a class, even an unused one, if defining it runs code. In this library such code affects only
 * the class itself, so these classes are marked as safe to drop.
 */
export const droppableClasses: Plugin = {
  name: "droppable-classes",
  transform: (code) =>
    code.replace(
      TOP_LEVEL_CLASS,
      (all, exported = "", definition, name) =>
        RUNS_AT_DEFINITION.test(definition)
          ? `${exported}const ${name} = /* @__PURE__ */ (function () { return ${definition}; })();`
          : all,
    ),
};

const COMMENT_LINES = /^ *(?:\/\/.*|\/\*\*[^]*?\*\/)\n/gm;
const INDENTATION = /^(?: {4})+/gm;

/**
 * Node parses a whole file before it runs any of it, so this strips comments, indents with tabs, and escapes non-ASCII
 * characters, which slow the parser down. The doc comments stay in the declaration files, where editors look for them.
 */
export const quickToParse: Plugin = {
  name: "quick-to-parse",
  transform(code) {
    const replaceInCode = (text: string, pattern: RegExp, replace: (match: string) => string) => {
      const templates = nodesOf(this.parse(text)).filter(({ type }) => type === "TemplateLiteral");
      const isText = (at: number) => templates.some(({ start, end }) => start < at && at < end);
      return text.replace(pattern, (match, at) => isText(at) ? match : replace(match));
    };
    const bare = replaceInCode(code, COMMENT_LINES, () => "");
    const short = replaceInCode(bare, INDENTATION, (spaces) => "\t".repeat(spaces.length / 4));
    return short.includes("String.raw") ? short : short.replace(/[\x80-\uffff]/g, escaped);
  },
};

/**
 * V8 looks up the Unicode properties of a literal such as `/\p{L}/u` while it parses a file, which takes as long as
 * parsing 5 kB of other code. A call of `RegExp` puts that off until the expression is reached.
 */
export const propertiesOnFirstUse: Plugin = {
  name: "properties-on-first-use",
  transform(code) {
    const literals = nodesOf(this.parse(code)).filter(({ regex }) => regex?.pattern.includes("\\p{"));
    for (const { start, end, regex } of literals.sort((a, b) => b.start - a.start)) {
      const call = `/* @__PURE__ */ new RegExp(${JSON.stringify(regex!.pattern)}, "${regex!.flags}")`;
      code = code.slice(0, start) + call + code.slice(end);
    }
    return code;
  },
};

function escaped(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

interface SyntaxNode {
  type: string;
  start: number;
  end: number;
  regex?: { pattern: string; flags: string };
}

/** Every node of a syntax tree. */
function nodesOf(value: unknown): SyntaxNode[] {
  if (typeof value !== "object" || value === null) return [];
  const inner = Object.values(value).flatMap(nodesOf);
  return "type" in value ? [value as SyntaxNode, ...inner] : inner;
}
