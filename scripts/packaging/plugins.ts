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

/** The compilers start a top-level class, and end it, at the start of a line. */
const TOP_LEVEL_CLASS = /^(export )?(class (\w+) .*\{\n(?:(?: .*)?\n)*?\})$/gm;
/** A static block or a computed key, which runs when the class is defined. */
const RUNS_AT_DEFINITION = /^ {4}(static \{|(async |get )?\*?\[)/m;

/**
 * A user's bundler keeps every class of a chunk whose definition runs code, used or not. Ours run only code that
 * concerns the class itself, so they are marked as safe to drop.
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
 * Node reads all of a file before it runs any, and ASCII faster than other text. The doc comments stay in the
 * declarations, where editors look for them.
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
 * In CommonJS, loads each of these chunks when something of it is first used. Its variable starts as a proxy, which
 * puts the real exports in its own place.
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

/** In the one spelling from which Node learns the name, for those who `import` a CommonJS file. */
function exportGetter(name: string, value: string): string {
  return `Object.defineProperty(exports, "${name}", { enumerable: true, get: function () { return ${value}; } });`;
}
