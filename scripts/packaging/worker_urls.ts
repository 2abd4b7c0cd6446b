import { dirname, extname, resolve } from "node:path";
import type { Plugin } from "rollup";

/** How the source names a worker's entry. The group is the path without its extension. */
const WORKER_URL = /new URL\("(\.[^"]*\/worker)\.ts", import\.meta\.url\)/g;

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
