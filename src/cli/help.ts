export const HELP = `Usage:
  xylem paths  [FILE...]                       the distinct paths with counts: a first look at an unknown file
  xylem select XPATH [FILE...]                 one line of text for each match
  xylem select XPATH -f name=XPATH... [--csv]  one JSON line or CSV row for each match
  xylem check  [FILE...]                       well-formedness, as file:line:column: cause
  xylem format [FILE]                          indent, keeping the prolog and leaving mixed content alone

With no FILE, or with -, reads standard input. Unpacks gzip.

Selecting:
  -f, --field name=XPATH    a field of each row, read from the match
  --csv                     rows as CSV with a header, instead of JSON lines
  --json                    text as JSON strings, so that a match never spans lines
  --ns prefix=uri           match names by namespace, not as written; --ns =uri is for unprefixed names
  --limit N                 stop after N results

Reading:
  --lenient                 accept the slips of real feeds, such as a bare &, with a warning
  --encoding NAME           override the encoding that the input declares
  --fragment                accept several root elements, as in a log
  --max-depth N, --max-attributes N, --max-token-length N, --max-entity-expansion N
                            raise a limit

  -h, --help                this text
  -V, --version             the version

Exit status: 0 done, 1 bad input, 2 bad usage.

Example:
  xylem select //item -f title=title -f url=enclosure/@url --csv feed.xml.gz
`;
