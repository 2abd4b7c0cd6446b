// The smoke test's check of bundle sizes alone, on the package that a checkout has built in its npm/ folder:
//
//   node tests/smoke/sizes.mjs [CHECKOUT]
import { resolve } from "node:path";
import process from "node:process";
import { install, root } from "../../scripts/install.mjs";
import { finish } from "./support.mjs";

install("tests/smoke");
const { trySizes } = await import("./bundles.mjs");
await trySizes(resolve(process.argv[2] ?? root));
finish();
