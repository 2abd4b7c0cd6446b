/** `xylem set` */
import type { Command } from "../../command.ts";
import { EDIT_OPTIONS, editJob } from "./job.ts";

export const command: Command = {
  usage: ["set XPATH VALUE [FILE...]"],
  about: "Replaces the text of each match, and leaves every other byte alone. " +
    "A path that ends in /@name also adds the attribute where it is missing.",
  operands: ["an XPath", "a value"],
  options: { create: { help: "make the missing elements of the path" }, ...EDIT_OPTIONS },
  examples: ["xylem set /project/version 2.0.0 pom.xml -i", "xylem set /manifest/@android:versionCode 42 manifest.xml"],
  start(request, terminal) {
    const [path, value] = request.operands;
    const create = request.has("create");
    return editJob(request, terminal, (editor, options) => editor.set(path, value, { ...options, create }));
  },
};
