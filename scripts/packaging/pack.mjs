// npm packs the checkout's package.json as it stands. While it does, this keeps out what only the checkout needs:
// `prepare` would have package managers ask for leave to run a script, and `private` forbids publishing the tarball.
//
//   node scripts/packaging/pack.mjs before|after
import { copyFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import process from "node:process";

const SAVED = "package.checkout.json";

if (process.argv[2] === "before") {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  for (const field of ["private", "scripts", "devDependencies"]) delete manifest[field];
  copyFileSync("package.json", SAVED);
  writeFileSync("package.json", JSON.stringify(manifest, null, 2) + "\n");
} else {
  renameSync(SAVED, "package.json");
}
