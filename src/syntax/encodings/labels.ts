/** The names of encodings. */

/**
 * Each encoding with its other labels, in lower case and without `-` and `_`: those of the Encoding Standard, and the
 * spellings of Java, Python and iconv. `cp1250` and `xcp1250` go without saying, and so on for 1251 to 1258.
 */
const LABELS: Readonly<Record<string, string>> = {
  "utf-8": "unicode11utf8 unicode20utf8 xunicode20utf8 cp65001",
  // The Encoding Standard reads these as windows-1252, which would silently garble mislabelled UTF-8.
  "us-ascii": "ascii ansix3.41968 iso646us",
  // These leave the byte order open.
  "utf-16": "unicode ucs2 csunicode iso10646ucs2",
  "utf-16be": "unicodefffe",
  "utf-16le": "unicodefeff",
  "ibm437": "437 cp437 cspc8codepage437",
  "ibm850": "850 cp850 cspc850multilingual",
  "ibm866": "866 cp866 csibm866",
  "iso-8859-2": "csisolatin2 isoir101 iso88592:1987 l2 latin2",
  "iso-8859-3": "csisolatin3 isoir109 iso88593:1988 l3 latin3",
  "iso-8859-4": "csisolatin4 isoir110 iso88594:1988 l4 latin4",
  "iso-8859-5": "csisolatincyrillic cyrillic isoir144 iso88595:1988",
  "iso-8859-6": "arabic asmo708 csiso88596e csiso88596i csisolatinarabic ecma114 iso88596e iso88596i isoir127 " +
    "iso88596:1987",
  "iso-8859-7": "csisolatingreek ecma118 elot928 greek greek8 isoir126 iso88597:1987 suneugreek",
  "iso-8859-8": "csiso88598e csisolatinhebrew hebrew iso88598e isoir138 iso88598:1988 visual",
  "iso-8859-8-i": "csiso88598i logical",
  "iso-8859-10": "csisolatin6 isoir157 l6 latin6",
  "iso-8859-13": "l7 latin7",
  "iso-8859-14": "l8 latin8",
  "iso-8859-15": "csisolatin9 l9 latin9",
  "iso-8859-16": "l10 latin10",
  "koi8-r": "cskoi8r koi koi8",
  "koi8-u": "koi8ru",
  "macintosh": "csmacintosh mac macroman xmacroman",
  "x-mac-cyrillic": "maccyrillic xmacukrainian",
  "windows-874": "cp874 dos874 iso885911 tis620",
  "windows-1250": "",
  "windows-1251": "",
  "windows-1252": "cp819 csisolatin1 ibm819 iso88591 isoir100 iso88591:1987 l1 latin1",
  "windows-1253": "",
  "windows-1254": "csisolatin5 iso88599 isoir148 iso88599:1989 l5 latin5",
  "windows-1255": "",
  "windows-1256": "",
  "windows-1257": "",
  "windows-1258": "",
  "x-user-defined": "",
  "gbk": "chinese cp936 csgb2312 csiso58gb231280 gb2312 gb231280 isoir58 xgbk",
  "gb18030": "",
  "big5": "big5hkscs cnbig5 cp950 csbig5 xxbig5",
  "euc-jp": "cseucpkdfmtjapanese xeucjp",
  "iso-2022-jp": "csiso2022jp",
  "shift_jis": "cp932 csshiftjis ms932 mskanji sjis windows31j xsjis",
  "euc-kr": "cp949 cseuckr csksc56011987 isoir149 korean ksc56011987 ksc56011989 ksc5601 windows949",
};

const MULTI_BYTE = /^(utf|gb|big5|euc|iso-2022|shift_jis)/;
/** The encodings that Xylem can read even if the platform's `TextDecoder` does not know their names. */
const OWN = /^(utf-8|utf-16|us-ascii|ibm437|ibm850|iso-8859-16|x-user-defined)$/;

let byLabel: Map<string, string> | undefined;

/** The encoding that a label stands for, by its name in the Encoding Standard; undefined if it cannot be read here. */
export function encodingOf(label: string): string | undefined {
  byLabel ??= new Map(
    Object.entries(LABELS).flatMap(([name, labels]) =>
      [name, ...labels.match(/\S+/g) ?? []].map((l) => [bare(l), name])
    ),
  );
  const encoding = byLabel.get(bare(label));
  return encoding !== undefined && (OWN.test(encoding) || !platformLacks(encoding)) ? encoding : undefined;
}

/** Whether every character of an encoding, named as `encodingOf` names it, takes one byte. */
export function isSingleByte(encoding: string): boolean {
  return !MULTI_BYTE.test(encoding);
}

function bare(label: string): string {
  return label.trim().toLowerCase().replace(/[-_]/g, "").replace(/^x?cp(?=125)/, "windows");
}

function platformLacks(encoding: string): boolean {
  // With no decoder at all only strings can be read, and their encoding does not matter.
  if (typeof TextDecoder === "undefined") return false;
  try {
    new TextDecoder(encoding);
    return false;
  } catch {
    return true;
  }
}
