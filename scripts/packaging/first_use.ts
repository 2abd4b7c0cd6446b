/**
 * In CommonJS, delays loading some chunks until one of their exports is used. The variable for such a chunk starts as a
 * proxy, which on first access loads the chunk and replaces itself with the real exports.
 *
 * By then the program may have emptied the module cache, as `jest.resetModules()` does, and `require` would give second
 * copies of the other chunks, with classes and state of their own. So the chunks keep each other in a table, and a
 * delayed chunk is a function that is given this table.
 */
import { posix } from "node:path";
import type { Plugin } from "rollup";

/** The chunk that holds the table. It requires no other, and every program loads it. */
const HOLDER = "chunks/syntax.js";
const TABLE = "loadedChunks";
const STRICT = "'use strict';\n";
/** Captures the variable, the call and the chunk's name. */
const REQUIRE = /^const (\S+) = (require\('[./]*(?:chunks\/)?(\w+)\.js'\));$/gm;

export function loadedOnFirstUse(delayed: string[]): Plugin {
  return {
    name: "loaded-on-first-use",
    renderChunk(code, { fileName }, { format }) {
      if (format !== "cjs") return null;
      if (fileName === HOLDER) return `${code}\nexports.${TABLE} = { syntax: exports };\n`;
      const own = /^chunks\/(\w+)\.js$/.exec(fileName)?.[1];
      const isDelayed = own !== undefined && delayed.includes(own);
      const proxies = new Set<string>();
      const body = code
        .replace(REQUIRE, (line, variable, call, chunk) => {
          if (!delayed.includes(chunk)) return isDelayed ? `const ${variable} = ${TABLE}.${chunk} ?? ${call};` : line;
          proxies.add(variable);
          const load = `${variable} = ${TABLE}.${chunk} ??= ${call}(${TABLE})`;
          return `let ${variable} = new Proxy({}, { get: (_, name) => (${load})[name] });`;
        })
        .replace(RE_EXPORT, (line, name, value, chunk) => proxies.has(chunk) ? exportGetter(name, value) : line);
      if (isDelayed) return asFunction(body);
      if (own === undefined && proxies.size === 0) return body;
      const holder = posix.relative(posix.dirname(fileName), HOLDER);
      const table = `const { ${TABLE} } = require('${holder.startsWith(".") ? "" : "./"}${holder}');\n`;
      return body.replace(STRICT, STRICT + table + (own ? `${TABLE}.${own} = exports;\n` : ""));
    },
  };
}

/** The parentheses tell V8 to compile the function at once, where it would otherwise parse it twice. */
function asFunction(chunk: string): string {
  const body = chunk.replace(STRICT, "const exports = {};\n");
  return `${STRICT}module.exports = (function (${TABLE}) {\n${body}\nreturn exports;\n});\n`;
}

const RE_EXPORT = /^exports\.(\S+) = (([\w$]+)\.\S+);$/gm;

/** Node recognises a getter as a named export, for an `import` of a CommonJS file, only in exactly this form. */
function exportGetter(name: string, value: string): string {
  return `Object.defineProperty(exports, "${name}", { enumerable: true, get: function () { return ${value}; } });`;
}
