import { assert, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";

it("writer.ts loads only the writers and XML's own rules", () => {
  const root = new URL("../../", import.meta.url).href;
  const loaded = new Set([`${root}writer.ts`]);
  for (const module of loaded) {
    const source = Deno.readTextFileSync(new URL(module));
    for (const [, path] of source.matchAll(/^(?:import|export) [^;]*?"([^"]+\.ts)";$/gm)) {
      loaded.add(new URL(path, module).href);
    }
  }
  const paths = [...loaded].map((url) => url.slice(root.length));
  assert(paths.includes("src/writer/serializer.ts"));
  assertEquals(paths.filter((path) => !/^src\/(writer|syntax)\//.test(path)), ["writer.ts"]);
});
