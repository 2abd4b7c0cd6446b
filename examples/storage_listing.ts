/**
 * Reads the listing of an S3-style bucket. An error reply is refused, and never taken for an empty bucket.
 * Run: `npx tsx examples/storage_listing.ts [FILE]`
 */
import { createReadStream } from "node:fs";
import process from "node:process";
import { x } from "@xylem/xml/converter";

export const listing = x.document("ListBucketResult", {
  Name: x.string(),
  IsTruncated: x.boolean(),
  NextContinuationToken: x.string().optional(),
  Contents: x.object({
    Key: x.string(),
    Size: x.number().int(),
    LastModified: x.date(),
    Owner: x.object({ ID: x.string() }).optional(),
  }).array(),
});

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/listing.xml", import.meta.url));
  console.log(await listing.parse(file));
}
