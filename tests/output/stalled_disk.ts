// Loaded before the command, this makes its first write to a FileHandle reach the file but never end. However fast the
// machine is, `-i` is then still at work when a test's signal comes.
import { open } from "node:fs/promises";

const file = await open(new URL(import.meta.url));
const { prototype } = file.constructor;
await file.close();

const { write } = prototype;
prototype.write = async function (...parameters) {
  await write.apply(this, parameters);
  await new Promise((resolve) => setTimeout(resolve, 600_000));
};
