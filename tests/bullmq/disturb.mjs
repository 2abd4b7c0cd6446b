// Loaded into the example's processes, this acts once a worker has written to a part, so no check has to race the run.
// With DISTURB=stall no part ever ends. Any other value is a path: the first worker to create that file is killed.
import { writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import process from "node:process";

const file = await open(new URL(import.meta.url));
const { prototype } = file.constructor;
await file.close();

const { appendFile } = prototype;
prototype.appendFile = async function (chunk) {
  await appendFile.call(this, chunk);
  if (process.env.DISTURB === "stall") await new Promise(() => {});
  try {
    writeFileSync(process.env.DISTURB, "", { flag: "wx" });
    process.kill(process.pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
  }
};
