/** A server that runs for long keeps its memory flat and its speed, whatever messages it gets. */
import type { Suite } from "./harness/suite.ts";
import { message } from "./soak/messages.ts";
import { SERVICES } from "./soak/services.ts";
import { soak } from "./soak/watch.ts";

const cases = Object.entries(SERVICES).map((
  [name, start],
) => [name, (scale: number) => soak(start(), scale * 200_000, message)]);

export default [
  { kind: "probe", name: "200,000 messages", heapMiB: 512, cases: Object.fromEntries(cases) },
] satisfies Suite;
