/**
 * Reads the listing of an S3-style bucket. An error reply is refused, and never taken for an empty bucket.
 * Run: `deno run --allow-read examples/storage_listing.ts [FILE]`
 */
import { x } from "../converter.ts";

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

if (import.meta.main) {
  const file = await Deno.open(Deno.args[0] ?? new URL("data/listing.xml", import.meta.url));
  console.log(await listing.parse(file.readable));
}
