/** What the bundling step does to the code, besides joining it. */
import { dirname, resolve } from "node:path";
import type { Plugin } from "rollup";
import { WORKER_URL } from "./manifest.ts";

/** Points each worker's URL at its bundled file, from whichever chunk the expression ends up in. */
export const workerUrls: Plugin = {
  name: "worker-urls",
  transform(code, module) {
    return code.replace(WORKER_URL, (_, path) => {
      const reference = this.emitFile({ type: "chunk", id: resolve(dirname(module), `${path}.js`) });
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

const COMMENT_LINES = /^ *(\/\/.*|\/\*\*[^]*?\*\/)\n/gm;

/**
 * Strips comments and escapes non-ASCII characters, because Node parses a whole file before it runs any of it, and
 * parses ASCII faster. The doc comments stay in the declaration files, where editors look for them.
 */
export const quickToParse: Plugin = {
  name: "quick-to-parse",
  transform(code) {
    const templates = templatesOf(this.parse(code));
    const isText = (at: number) => templates.some(({ start, end }) => start < at && at < end);
    const bare = code.replace(COMMENT_LINES, (lines, _, at) => isText(at) ? lines : "");
    return bare.includes("String.raw") ? bare : bare.replace(/[\x80-\uffff]/g, escaped);
  },
};

function escaped(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function templatesOf(node: unknown): { start: number; end: number }[] {
  if (typeof node !== "object" || node === null) return [];
  const { type, start, end } = node as { type?: string; start: number; end: number };
  return type === "TemplateLiteral" ? [{ start, end }] : Object.values(node).flatMap(templatesOf);
}

/**
 * In CommonJS, delays loading each of these chunks until one of its exports is used. The variable for the chunk starts
 * as a proxy, which on first access requires the chunk and replaces itself with the real exports.
 */
export function loadedOnFirstUse(chunks: string[]): Plugin {
  const required = new RegExp(`^const (\\S+) = (require\\('[./]*(?:chunks/)?(?:${chunks.join("|")})\\.js'\\));$`, "gm");
  return {
    name: "loaded-on-first-use",
    renderChunk(code, _chunk, { format }) {
      if (format !== "cjs") return null;
      const deferred = new Set(Array.from(code.matchAll(required), ([, name]) => name));
      return code
        .replace(required, "let $1 = new Proxy({}, { get: (_, name) => ($1 = $2)[name] });")
        .replace(RE_EXPORT, (line, name, value, chunk) => deferred.has(chunk) ? exportGetter(name, value) : line);
    },
  };
}

const RE_EXPORT = /^exports\.(\S+) = (([\w$]+)\.\S+);$/gm;

/** Node recognises a getter as a named export, for an `import` of a CommonJS file, only in exactly this form. */
function exportGetter(name: string, value: string): string {
  return `Object.defineProperty(exports, "${name}", { enumerable: true, get: function () { return ${value}; } });`;
}
