/** A folder of real schemas with valid documents, as its `index.json` lists them. */
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

export interface RealSchema {
  name: string;
  /** The paths of the main document and of the instances. */
  schema: string;
  instances: string[];
  read(location: string): Uint8Array | undefined;
}

export function realSchemas(folder: string): RealSchema[] {
  const index: (RealSchema & { locations?: Record<string, string> })[] = JSON.parse(
    readFileSync(resolve(folder, "index.json"), "utf8"),
  );
  return index.map(({ name, schema, instances, locations = {} }) => ({
    name,
    schema: resolve(folder, schema),
    instances: instances.map((path) => resolve(folder, path)),
    read(location) {
      const path = resolve(folder, locations[location] ?? location);
      return existsSync(path) ? readFileSync(path) : undefined;
    },
  }));
}
