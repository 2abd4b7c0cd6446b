/** The entry of a worker thread. */
import { parentPort } from "node:worker_threads";
import { serve } from "./serve.ts";

serve(parentPort!);
